# kubectl create configmap chemotaxis-campaign --from-file=campaign.toml
# kubectl create secret generic chemotaxis --from-literal=CHEMOTAXIS_DASHBOARD_TOKEN=...    (and CHEMOTAXIS_JOURNAL, if wanted)
# kubectl apply -f deploy/kubernetes
# kubectl port-forward job/chemotaxis-coordinator 7780    reaches the dashboard, and /metrics
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: chemotaxis-results
spec:
  # Nodes read only the join file from it. Without such a volume, give them that file as a Secret.
  accessModes: [ReadWriteMany]
  resources:
    requests:
      storage: 20Gi
---
apiVersion: v1
kind: Service
metadata:
  name: chemotaxis-coordinator
spec:
  clusterIP: None
  selector:
    app: chemotaxis-coordinator
  ports:
    - name: cluster
      port: 7700
---
apiVersion: batch/v1
kind: Job
metadata:
  name: chemotaxis-coordinator
spec:
  backoffLimit: 20
  podFailurePolicy:
    rules:
      # Bad input, or done with failed trajectories: another try changes neither.
      - action: FailJob
        onExitCodes: { operator: In, values: [2, 3] }
  podReplacementPolicy: Failed
  template:
    metadata:
      labels:
        app: chemotaxis-coordinator
    spec:
      restartPolicy: Never
      terminationGracePeriodSeconds: 15
      securityContext: { runAsNonRoot: true, runAsUser: 1654, fsGroup: 1654 }
      containers:
        - name: coordinator
          image: chemotaxis
          imagePullPolicy: IfNotPresent
          # With --standby, a new pod takes the folder even from an old one whose machine vanished with the lock.
          args: [run, /campaign/campaign.toml, --out, /data/results, --threads, "0", --standby,
                 --listen, "0.0.0.0:7700", --advertise, chemotaxis-coordinator, --dashboard, "7780"]
          envFrom:
            - secretRef: { name: chemotaxis, optional: true }
          resources:
            requests: { cpu: "1", memory: 1Gi }
          startupProbe:
            exec: { command: [bash, /app/healthcheck.sh, "7780"] }
            periodSeconds: 3
            failureThreshold: 60
          livenessProbe:
            exec: { command: [bash, /app/healthcheck.sh, "7780"] }
            timeoutSeconds: 6
          volumeMounts:
            - { name: results, mountPath: /data }
            - { name: campaign, mountPath: /campaign }
      volumes:
        - name: results
          persistentVolumeClaim: { claimName: chemotaxis-results }
        - name: campaign
          configMap: { name: chemotaxis-campaign }
