using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Chemotaxis.Benchmarks;
using Chemotaxis.Cli;

// The same vectors as the tool, so that "the bare kernel" is the one that the tool runs.
WidestVectors.Relaunch();
switch (args)
{
    case [] or ["targets"]:
        Targets.Print();
        break;
    case ["accuracy"]:
        Accuracy.Print();
        break;
    case ["mixed"]:
        MixedAgreement.Print();
        break;
    case ["drift"]:
        DriftGain.Print();
        break;
    case ["equations"]:
        TypedSpeed.Print();
        break;
    case ["overheads"]:
        Overheads.Print();
        break;
    case ["measures"]:
        Evidence.PrintMeasures();
        break;
    case ["fits"]:
        Evidence.PrintFits();
        break;
    case ["gossip"]:
        GossipSize.Print();
        break;
    case ["kernels", .. var rest]:
        BenchmarkRunner.Run<Kernels>(
            DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance)),
            rest
        );
        break;
    default:
        Console.Error.WriteLine(
            "Usage: dotnet run -c Release --project benchmarks -- "
                + "[targets | accuracy | mixed | drift | equations | overheads | measures | fits | gossip | kernels]"
        );
        return 2;
}
return 0;
