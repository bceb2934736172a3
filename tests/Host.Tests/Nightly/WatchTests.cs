using System.Globalization;
using System.Threading.Channels;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using Tailspan.Host.Nightly;
using Tailspan.Host.Workflows;

namespace Tailspan.Host.Tests.Nightly;

/// <summary>06:30 in New York is 11:30 UTC until the clocks go forward on 9 March 2025, and 10:30 from then.</summary>
public sealed class WatchTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly Clock clock = new();
    private readonly List<string> nights = [];

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Updates_follow_the_schedule_through_a_change_of_the_clocks()
    {
        await WatchAsync(until: "2025-03-10T12:00Z");

        Assert.Equal(["03-07 15:00", "03-08 11:30", "03-09 10:30", "03-10 10:30"], nights);
    }

    [Fact]
    public async Task A_restart_repeats_nothing_and_after_downtime_one_update_catches_up()
    {
        await WatchAsync(until: "2025-03-07T16:00Z");
        await WatchAsync(until: "2025-03-07T17:00Z");
        clock.Advance(TimeSpan.FromDays(5));
        await WatchAsync(until: "2025-03-13T11:00Z");

        Assert.Equal(["03-07 15:00", "03-12 17:00", "03-13 10:30"], nights);
    }

    [Fact]
    public async Task A_failed_night_is_survived_and_is_owed_after_a_restart()
    {
        await WatchAsync(until: "2025-03-08T12:00Z", () => throw new IOException("The publisher is down."));
        await WatchAsync(until: "2025-03-08T13:00Z");

        Assert.Equal(["03-07 15:00", "03-08 11:30", "03-08 12:00"], nights);
    }

    [Fact]
    public async Task A_night_that_outlasts_the_next_is_not_overlapped()
    {
        await WatchAsync(until: "2025-03-10T00:00Z", () => Task.Delay(TimeSpan.FromHours(nights.Count == 1 ? 50 : 0), clock));

        Assert.Equal(["03-07 15:00", "03-09 17:00"], nights);
    }

    [SkippableFact]
    public void The_command_updates_then_stops_cleanly_on_sigterm()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no signals.");
        using var desk = new Desk(UpdateTests.RealTime);
        using var tool = desk.Start("watch", "study.yaml");
        tool.WaitFor("The next update is at");
        tool.Signal("TERM");

        Assert.Contains("Backfilled", tool.Finish().Succeeded().Output);
    }

    /// <summary>Moves the clock from each timer that the watcher sets to the next.</summary>
    private async Task WatchAsync(string until, Func<Task>? work = null)
    {
        async Task<bool> UpdateAsync(CancellationToken _)
        {
            nights.Add(clock.GetUtcNow().ToString("MM-dd HH:mm", CultureInfo.InvariantCulture));
            await (work?.Invoke() ?? Task.CompletedTask);
            return true;
        }

        var schedule = new Schedule { Cron = "30 6 * * *", TimeZone = "America/New_York" };
        using var watcher = new Watcher(new Watch(schedule, folder.PathOf("state"), UpdateAsync), clock, NullLogger<Watcher>.Instance);
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        await watcher.StartAsync(CancellationToken.None);
        var end = DateTimeOffset.Parse(until, CultureInfo.InvariantCulture);
        while (await clock.Timers.Reader.ReadAsync(patience.Token) is var wait && clock.GetUtcNow() < end)
        {
            clock.Advance(wait);
        }

        await watcher.StopAsync(CancellationToken.None);
    }

    private sealed class Clock() : FakeTimeProvider(new DateTimeOffset(2025, 3, 7, 15, 0, 0, TimeSpan.Zero))
    {
        public Channel<TimeSpan> Timers { get; } = Channel.CreateUnbounded<TimeSpan>();

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            var timer = base.CreateTimer(callback, state, dueTime, period);
            Timers.Writer.TryWrite(dueTime);
            return timer;
        }
    }
}
