namespace Tailspan.Stages.Contract;

/// <summary>Collects what is wrong with a stage's options, before any stage runs.</summary>
/// <param name="optionsOf">The options of another stage by name; null if they are themselves in error.</param>
internal sealed class OptionCheck(Func<string, object?> optionsOf)
{
    private readonly List<(string Option, string Message)> problems = [];

    public IReadOnlyList<(string Option, string Message)> Problems => problems;

    /// <param name="option">A path such as "density.draws", "methods.1" or "restrictions.spanning".</param>
    public void Refuse(string option, string message) => problems.Add((option, message));

    public TOptions? OptionsOf<TOptions>(StageRef stage)
        where TOptions : class => optionsOf(stage.Name) as TOptions;
}
