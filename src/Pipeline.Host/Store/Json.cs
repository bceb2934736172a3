using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Tailspan.Host.Cluster;
using Tailspan.Stages.Reporting;

namespace Tailspan.Host.Store;

/// <summary>The one JSON dialect of everything that is stored: snake_case, indented, and readable as it stands.</summary>
internal static class Json
{
    private static readonly JsonSerializerOptions Options = new()
    {
        TypeInfoResolver = StoredTypes.Default,
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static byte[] Bytes<T>(T value) => [.. JsonSerializer.SerializeToUtf8Bytes(value, Info<T>()), (byte)'\n'];

    public static T Parse<T>(ReadOnlySpan<byte> bytes) =>
        JsonSerializer.Deserialize(bytes, Info<T>()) ?? throw new JsonException("The file holds only null.");

    public static string Indented(JsonNode json) => json.ToJsonString(Options) + "\n";

    private static JsonTypeInfo<T> Info<T>() => (JsonTypeInfo<T>)Options.GetTypeInfo(typeof(T));
}

[JsonSourceGenerationOptions(UseStringEnumConverter = true, GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(RunManifest))]
[JsonSerializable(typeof(ReportBody))]
[JsonSerializable(typeof(ArrayJob))]
[JsonSerializable(typeof(RunOrder))]
[JsonSerializable(typeof(List<byte[]>))]
[JsonSerializable(typeof(double[]))]
internal sealed partial class StoredTypes : JsonSerializerContext;
