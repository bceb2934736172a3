using Tailspan.Host.Workflows;

namespace Tailspan.Host.Reference;

internal static class WorkflowGraph
{
    /// <summary>A Mermaid flowchart. Nodes are numbered because a stage may be called "end", which Mermaid reserves.</summary>
    public static string Mermaid(Workflow workflow)
    {
        var ids = workflow.Stages.Index().ToDictionary(stage => stage.Item.Name, stage => $"s{stage.Index + 1}");
        var nodes = workflow.Stages.Select(stage => stage.Stage is ISourceStage
            ? $"  {ids[stage.Name]}[(\"{stage.Name}: {stage.Stage.Kind}\")]\n"
            : $"  {ids[stage.Name]}[\"{stage.Name}: {stage.Stage.Kind}\"]\n");
        var edges = workflow.Stages.SelectMany(stage => stage.Inputs.Select(input => $"  {ids[input]} --> {ids[stage.Name]}\n"));
        return "flowchart LR\n" + string.Concat(nodes.Concat(edges));
    }
}
