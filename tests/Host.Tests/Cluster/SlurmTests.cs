using Tailspan.Host.Tests.Execution;

namespace Tailspan.Host.Tests.Cluster;

/// <summary>Against the Slurm that .ci/with-slurm starts, and never against a cluster that the machine happens to belong to.</summary>
public sealed class SlurmTests : IDisposable
{
    private static readonly string[] OnSlurm = ["run", "study.yaml", "--out", "cluster", "--store", "shared store", "--executor", "slurm"];

    private readonly Desk desk = new(RecoveryTests.Simulation);

    public void Dispose() => desk.Dispose();

    [SkippableFact]
    public async Task A_task_cancelled_midway_is_submitted_again_alone_and_the_output_is_that_of_a_local_run()
    {
        NeedSlurm();
        string[] longer = ["--set", "replications=2000"];
        using var tool = desk.Start(
            [.. OnSlurm, .. longer, "--shards", "3", "--partition", "main", "--time", "10", "--memory", "1G", "--account", "bonds"]);
        string[] task = [];
        tool.WaitUntil(
            () =>
                (task = Slurm("squeue", "--noheader", "--states=RUNNING", "--format=%i %P %l %m %a").Split('\n')[0].Split(' ')).Length == 5);
        Slurm("scancel", task[0]);
        var outcome = tool.Finish().Succeeded();
        await desk.RunAsync(longer);

        Assert.Equal(["main", "10:00", "1G", "bonds"], task[1..]);
        Assert.Contains("Submitted 3 of 3 shards", outcome.Error);
        Assert.Contains("Submitted 1 of 3 shards", outcome.Error);
        Assert.Equal(desk.Tables(), desk.Tables("cluster"));
    }

    [SkippableFact]
    public async Task A_detached_job_is_collected_later_without_its_damaged_and_foreign_shards()
    {
        NeedSlurm();
        Assert.Contains("again to collect", Tool.Run(desk.Folder.Root, [.. OnSlurm, "--shards", "4", "--detach"]).Succeeded().Output);
        AwaitEmptyQueue();
        var job = Directory.GetDirectories(desk.Folder.PathOf("shared store/jobs")).Single();
        Desk.Damage(Path.Combine(job, "shard-0"));
        File.Copy(Path.Combine(job, "shard-2"), Path.Combine(job, "shard-1"), overwrite: true);
        var outcome = Tool.Run(desk.Folder.Root, OnSlurm).Succeeded();
        await desk.RunAsync();

        Assert.Contains("shard-0, which is damaged", outcome.Error);
        Assert.Contains("shard-1, which belongs to other work", outcome.Error);
        Assert.Contains("Submitted 2 of 4 shards", outcome.Error);
        Assert.Equal(desk.Tables(), desk.Tables("cluster"));
    }

    [SkippableFact]
    public void Ctrl_C_cancels_the_job()
    {
        NeedSlurm();

        // A test run in the background would otherwise hand down an ignored SIGINT.
        using var tool = new Tool(
            desk.Folder.Root, ["env", "--default-signal=INT", .. Tool.Command, .. OnSlurm, "--set", "replications=1000000"]);
        tool.WaitFor("Submitted");
        tool.Signal("INT");

        Assert.Equal(130, tool.Finish().Exit);
        Assert.Empty(Slurm("squeue", "--noheader", "--states=PENDING,RUNNING"));
        AwaitEmptyQueue();
    }

    [SkippableFact]
    public async Task The_runs_of_a_matrix_come_back_as_a_local_matrix_gives_them()
    {
        NeedSlurm();
        desk.Folder.Write("study.yaml", Desk.Workflow + "matrix: {draws: [5, 6]}");
        Tool.Run(desk.Folder.Root, OnSlurm).Succeeded();
        await desk.RunAsync();

        Assert.Contains("matrix.csv", desk.Tables().Keys);
        Assert.Equal(desk.Tables(), desk.Tables("cluster"));
        Assert.StartsWith("identical", Tool.Run(desk.Folder.Root, "runs", "reproduce", "latest", "--store", "shared store").Output);
    }

    [SkippableFact]
    public void What_slurm_refuses_is_passed_on_with_the_cure()
    {
        NeedSlurm();
        var outcome = Tool.Run(desk.Folder.Root, [.. OnSlurm, "--partition", "none; touch pwned"]);

        Assert.Equal(1, outcome.Exit);
        Assert.Contains("invalid partition", outcome.Error);
        Assert.Contains("Check --partition", outcome.Error);
        Assert.Empty(Directory.GetFiles(desk.Folder.Root, "pwned", SearchOption.AllDirectories));
    }

    private static void NeedSlurm() => Needs.That(
        Environment.GetEnvironmentVariable("TAILSPAN_TEST_SLURM") == "true",
        "No Slurm was started for the tests: run them under .ci/with-slurm.");

    private string Slurm(params string[] command)
    {
        using var tool = new Tool(desk.Folder.Root, command);
        return tool.Finish().Succeeded().Output.Trim();
    }

    private void AwaitEmptyQueue()
    {
        for (var polls = 0; Slurm("squeue", "--noheader").Length > 0; polls++)
        {
            Assert.InRange(polls, 0, 1500);
            Thread.Sleep(200);
        }
    }
}
