using System.Text.Json.Serialization;

namespace Tailspan.Stages.Testing;

internal enum TestMethod
{
    Robust,
    SplitIv,
    Conventional,
    TwoStepIvx,
    [JsonStringEnumMemberName("lee-2016")]
    Lee2016,
    [JsonStringEnumMemberName("fan-lee-2019")]
    FanLee2019,
    [JsonStringEnumMemberName("cai-chen-liao-2023")]
    CaiChenLiao2023,
    [JsonStringEnumMemberName("liu-et-al-2023")]
    LiuEtAl2023,
    IvxMean,
}
