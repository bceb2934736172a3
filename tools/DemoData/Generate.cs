namespace Tailspan.DemoData;

internal static class Generate
{
    private static int Main(string[] arguments)
    {
        if (arguments is not [var folder])
        {
            Console.Error.WriteLine("Writes the shipped synthetic data. Usage: dotnet run --project tools/DemoData -- workflows/data");
            return 2;
        }

        Directory.CreateDirectory(folder);
        foreach (var (name, text) in DemoFiles.All())
        {
            File.WriteAllText(Path.Combine(folder, name), text);
            Console.WriteLine(name);
        }

        return 0;
    }
}
