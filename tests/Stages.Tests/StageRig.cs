using System.Collections.Concurrent;
using Tailspan.Stats;

namespace Tailspan.Stages.Tests;

/// <summary>Runs stages in memory, one after another, as the runner would but with no workflow file and no store.</summary>
internal sealed class StageRig : IStageServices
{
    private readonly Dictionary<string, Upstream> finished = [];
    private string scope = "";

    public long Seed { get; init; } = 1;

    public int Threads { get; init; } = 2;

    public DateOnly? AsOf { get; init; }

    /// <summary>What stages remembered. Hand it to another rig to stand for a later run on the same store.</summary>
    public ConcurrentDictionary<string, byte[]> Memory { get; init; } = [];

    /// <summary>Adds a source that holds the given data.</summary>
    public StageRef Given(string name, Vintages vintages)
    {
        Run(name, new GivenSource(), vintages);
        return new StageRef(name);
    }

    public StageRef Given(string name, Frame frame, int releaseLag = 0) => Given(name, new Vintages(frame, releaseLag));

    /// <summary>
    /// Validates the options, and runs the stage with every earlier one as an input. A source reads <paramref name="paths"/>.
    /// </summary>
    public Upstream Run(string name, IStage stage, object options, params string[] paths)
    {
        var check = new OptionCheck(other => finished.GetValueOrDefault(other)?.Options);
        stage.Validate(options, check);
        if (check.Problems is [var (option, message), ..])
        {
            throw new StageException(message, option);
        }

        var inputs = stage is ISourceStage ? [] : new Dictionary<string, Upstream>(finished);
        StageContext NewContext() => new()
        {
            Name = name,
            Seed = Seed,
            Workers = new Workers(Threads, CancellationToken.None),
            Cancellation = CancellationToken.None,
            Services = this,
            Inputs = inputs,
            Files = [.. paths.Select(path => new SourceFile(Path.GetFileName(path), path))],
            AsOf = AsOf,
        };

        var context = NewContext();
        scope = name;
        stage.Run(options, context);
        return finished[name] = new Upstream
        {
            Name = name,
            Stage = stage,
            Options = options,
            Recipe = stage.Kind,
            Inputs = inputs,
            Notes = context.Notes,
            Tables = context.Tables.ToDictionary(table => table.Key, table => new Lazy<Table>(table.Value)),
            Vintages = stage is ISourceStage source ? new Lazy<Vintages>(() => source.Read(options, NewContext())) : null,
        };
    }

    public byte[] Remember(string key, Func<byte[]> compute) => Memory.GetOrAdd($"{scope}/{key}", _ => compute());

    public IReadOnlyList<byte[]> RunBlocks(IBlockStage stage, BlockJob job) =>
        new Workers(Threads, CancellationToken.None)
            .Map(job.Blocks, block => stage.ComputeBlock(job.Specification, block, CancellationToken.None));

    public Action StartProgress(string what, int steps) => () => { };

    private sealed class GivenSource : SourceStage<Vintages>
    {
        public override string Kind => "given";

        public override StageHelp Help => new("Data that a test made.");

        protected override Task<IReadOnlyList<SourceFile>> AcquireAsync(
            Vintages options, SourceEnvironment environment, CancellationToken cancellation) =>
            Task.FromResult<IReadOnlyList<SourceFile>>([]);

        protected override Vintages Read(Vintages options, StageContext context) => options;

        protected override void CheckFreshness(Vintages options, Period newest, SourceEnvironment environment)
        {
        }
    }
}
