namespace Tailspan.Stages.Forecasting;

/// <summary>Checks the names by which a later stage refers to a forecast stage's models and targets.</summary>
internal static class ForecastReference
{
    public static void CheckModels(IReadOnlyList<string>? names, string option, StageRef forecast, OptionCheck check) =>
        Check(names, check.OptionsOf<ForecastOptions>(forecast)?.Models.Keys, $"stage '{forecast.Name}' has no model", option, check);

    public static void CheckTargets(IReadOnlyList<string>? names, string option, StageRef forecast, OptionCheck check) =>
        Check(names, check.OptionsOf<ForecastOptions>(forecast)?.Targets, $"stage '{forecast.Name}' has no target", option, check);

    private static void Check(IReadOnlyList<string>? names, IEnumerable<string>? known, string lacks, string option, OptionCheck check)
    {
        foreach (var name in known is null ? [] : (names ?? []).Except(known))
        {
            check.Refuse(option, $"{lacks} '{name}'. {Names.Suggest(name, known!)}");
        }
    }
}
