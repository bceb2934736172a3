using Tailspan.DemoData;

namespace Tailspan.Stages.Tests.Predictors;

public class DemoDataTests
{
    [Fact]
    public void The_shipped_data_are_what_the_generator_writes_and_are_small()
    {
        var shipped = Directory.GetFiles(Repository.PathOf("workflows/data"))
            .ToDictionary(path => Path.GetFileName(path), File.ReadAllText);
        Assert.Equal(DemoFiles.All().ToDictionary(), shipped);
        Assert.InRange(shipped.Values.Sum(text => text.Length), 1, 500_000);
    }
}
