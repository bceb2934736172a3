namespace Tailspan.Stages.Ingest.Downloading;

/// <summary>
/// Fiscal Data's table of the monthly statement. No 'fields' are asked for, because the server sums the rows that then look alike.
/// </summary>
internal sealed class TreasuryApi(Uri address) : PagedApi(address, "record_date", "security_type_desc", "total_mil_amt")
{
    protected override Uri PageAddress(int number, int records) =>
        Address.With("format", "json").With("page[size]", Address.Parameter("page[size]") ?? "10000").With("page[number]", $"{number}");
}
