using System.Globalization;
using System.Text;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Tailspan.Host.Store;
using Tailspan.Host.Workflows;

namespace Tailspan.Host.Nightly;

/// <param name="StateFile">Holds the start of the last update that succeeded.</param>
/// <param name="UpdateAsync">One night's work; true if it succeeded.</param>
internal sealed record Watch(Schedule Schedule, string StateFile, Func<CancellationToken, Task<bool>> UpdateAsync);

/// <summary>Updates on a schedule. It is one loop, so a night never starts before the last has ended.</summary>
internal sealed class Watcher(Watch watch, TimeProvider clock, ILogger<Watcher> logger) : BackgroundService
{
    /// <summary>A long timer stands still while the machine sleeps, so the clock is read again at least this often.</summary>
    private static readonly TimeSpan LongestNap = TimeSpan.FromMinutes(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // However many nights were missed, one update catches up, because it computes every origin that is new.
        var due = LastSuccess() is { } last ? Timetable.NextAfter(watch.Schedule, last) : clock.GetUtcNow();
        while (!stoppingToken.IsCancellationRequested)
        {
            if (due > clock.GetUtcNow())
            {
                logger.LogInformation("The next update is at {Due}", due.ToString("yyyy-MM-dd HH:mm zzz", CultureInfo.InvariantCulture));
            }

            while (due - clock.GetUtcNow() is { Ticks: > 0 } wait)
            {
                await Task.Delay(wait < LongestNap ? wait + TimeSpan.FromMilliseconds(1) : LongestNap, clock, stoppingToken);
            }

            var started = clock.GetUtcNow();
            await UpdateAsync(started, stoppingToken);
            due = Timetable.NextAfter(watch.Schedule, started);
        }
    }

    private async Task UpdateAsync(DateTimeOffset started, CancellationToken stopping)
    {
        try
        {
            if (await watch.UpdateAsync(stopping))
            {
                AtomicFile.Write(watch.StateFile, Encoding.UTF8.GetBytes(started.ToString("O", CultureInfo.InvariantCulture)));
            }
        }
        catch (Exception error) when (!stopping.IsCancellationRequested)
        {
            logger.LogError("The update failed, and will be tried again on schedule: {Error}", UserException.Explain(error));
        }
    }

    private DateTimeOffset? LastSuccess() =>
        File.Exists(watch.StateFile)
            && DateTimeOffset.TryParse(File.ReadAllText(watch.StateFile), CultureInfo.InvariantCulture, out var last)
            ? last
            : null;
}
