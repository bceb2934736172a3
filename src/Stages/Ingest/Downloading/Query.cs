using System.Web;

namespace Tailspan.Stages.Ingest.Downloading;

/// <summary>The parameters of an address.</summary>
internal static class Query
{
    public static string? Parameter(this Uri address, string name) => HttpUtility.ParseQueryString(address.Query)[name];

    /// <summary>The address with a parameter set, in place of any of that name. The others stay as the user wrote them.</summary>
    public static Uri With(this Uri address, string name, string value)
    {
        var others = address.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries)
            .Where(pair => !Uri.UnescapeDataString(pair.Split('=')[0]).Equals(name, StringComparison.OrdinalIgnoreCase));
        return new Uri(
            $"{address.GetLeftPart(UriPartial.Path)}?{string.Join('&', others.Append($"{Uri.EscapeDataString(name)}={Uri.EscapeDataString(value)}"))}");
    }
}
