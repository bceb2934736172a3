namespace Tailspan.Stats

open System

/// Slow-moving averages of a series' growth (Cieslak and Povala, 2015).
[<RequireQualifiedAccess>]
module internal Trend =
    /// Fills each run of NaN between two values with a straight line, which spreads the change evenly over the gap.
    let bridgeGaps (levels: float[]) : float[] =
        let bridged = Array.copy levels
        let mutable previous = -1

        for t in 0 .. levels.Length - 1 do
            if not (Double.IsNaN levels[t]) then
                if previous >= 0 then
                    let step = (levels[t] - levels[previous]) / float (t - previous)

                    for gap in previous + 1 .. t - 1 do
                        bridged[gap] <- levels[previous] + step * float (gap - previous)

                previous <- t

        bridged

    /// s(t) = weight s(t - 1) + (1 - weight) (level(t) - level(t - span)), from s = 0 before the first change.
    /// It is NaN wherever the change is.
    let ofChanges (weight: float) (span: int) (levels: float[]) : float[] =
        let trend = Array.create levels.Length nan
        let mutable state = 0.0

        for t in span .. levels.Length - 1 do
            let change = levels[t] - levels[t - span]

            if not (Double.IsNaN change) then
                state <- weight * state + (1.0 - weight) * change
                trend[t] <- state

        trend
