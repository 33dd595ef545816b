# More nodes: kubectl patch job chemotaxis-nodes -p '{"spec":{"parallelism":16}}'
# To extend a finished campaign, delete both jobs, and start the coordinator before the nodes.
apiVersion: batch/v1
kind: Job
metadata:
  name: chemotaxis-nodes
spec:
  parallelism: 4
  backoffLimit: 100
  template:
    metadata:
      labels:
        app: chemotaxis-node
    spec:
      restartPolicy: OnFailure
      terminationGracePeriodSeconds: 15
      securityContext: { runAsNonRoot: true, runAsUser: 1654, fsGroup: 1654 }
      containers:
        - name: node
          image: chemotaxis
          imagePullPolicy: IfNotPresent
          args: [node, --join, /data/results, --threads, "4", --wait, "900"]
          resources:
            requests: { cpu: "4", memory: 512Mi }
          volumeMounts:
            - { name: results, mountPath: /data, readOnly: true }
      volumes:
        - name: results
          persistentVolumeClaim: { claimName: chemotaxis-results }
