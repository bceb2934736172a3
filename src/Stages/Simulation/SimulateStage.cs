using System.Buffers.Binary;
using System.Text.Json;
using Tailspan.Stages.Testing;
using Tailspan.Stats;

namespace Tailspan.Stages.Simulation;

internal sealed class SimulateStage : Stage<SimulateOptions>, IBlockStage
{
    /// <summary>A cell's two counts: the replications that rejected, and those that gave a p-value.</summary>
    private const int CellBytes = 2 * sizeof(int);

    public override string Kind => "simulate";

    public override StageHelp Help => new(
        "Measures the size and power of the tests on samples drawn from known processes.",
        ("rejections", "design, method, tau, beta, hypothesis, alternative, rate, std_error (its Monte Carlo error), replications, "
            + "region, level, reconstructed. "
            + "With 'combined', rows with a region and no tau count the combined p-values, "
            + "and the hypotheses 'any p_adjusted' and 'any p_fdr' count the samples in which some slope is significant at some quantile."),
        ("designs",
            "design, predictor, rows, horizon, rho, correlation (of its shock with the target's), beta_weight, degrees, arch, garch."));

    public byte[] ComputeBlock(string specification, int block, CancellationToken cancellation)
    {
        var experiment = JsonSerializer.Deserialize<Experiment>(specification)!;
        var (scenario, first, count) = experiment.Locate(block);
        var settings = scenario.Settings(experiment.Seed, experiment.Stage);
        settings.Workers = new Workers(1, cancellation);
        var methods = experiment.Methods.Select(PredictorTests.InLibrary).ToArray();
        var cells = Cell.AllOf(experiment, scenario);
        var counts = new (int Rejected, int Tested)[cells.Count];
        for (var replication = first; replication < first + count; replication++)
        {
            cancellation.ThrowIfCancellationRequested();
            var results =
                MonteCarlo.replicate(settings, methods, experiment.Taus, scenario.Nulls(), scenario.Process, experiment.Betas, replication);
            for (var index = 0; results.IsOk && index < cells.Count; index++)
            {
                var p = cells[index].PValue(results.ResultValue);
                counts[index].Rejected += p < cells[index].Level ? 1 : 0;
                counts[index].Tested += double.IsNaN(p) ? 0 : 1;
            }
        }

        var bytes = new byte[CellBytes * cells.Count];
        foreach (var (index, (rejected, tested)) in counts.Index())
        {
            BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(CellBytes * index), rejected);
            BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan((CellBytes * index) + sizeof(int)), tested);
        }

        return bytes;
    }

    protected override void Validate(SimulateOptions options, OptionCheck check)
    {
        PredictorTests.Validate(options, [.. options.Designs.Values.SelectMany(Designs.PredictorsOf).Distinct()], check);
        foreach (var name in options.Designs.Keys)
        {
            Designs.Validate(name, options, check);
        }
    }

    protected override void Run(SimulateOptions options, StageContext context)
    {
        var experiment = new Experiment(
            context.Seed,
            context.Name,
            options.Replications,
            options.Quantiles.Values,
            options.Beta.Values,
            options.Methods,
            options.Level.Values,
            options.Combined ? options.Tail : null,
            [.. options.Designs.Keys.SelectMany(name => Designs.Resolve(name, options, context))]);
        var blocks = context.Services.RunBlocks(this, new BlockJob(JsonSerializer.Serialize(experiment), experiment.CountBlocks()));

        var rates = new List<RejectionRate>();
        var used = 0;
        foreach (var scenario in experiment.Scenarios)
        {
            var own = blocks.Skip(used).Take(experiment.BlocksOf(scenario)).ToList();
            int Total(int offset) => own.Sum(block => BinaryPrimitives.ReadInt32LittleEndian(block.AsSpan(offset)));
            rates.AddRange(Cell.AllOf(experiment, scenario)
                .Select((cell, index) =>
                    new RejectionRate(scenario, cell, Total(CellBytes * index), Total((CellBytes * index) + sizeof(int)))));
            used += own.Count;
        }

        SimulationResults.Write(experiment, rates, context);
    }
}
