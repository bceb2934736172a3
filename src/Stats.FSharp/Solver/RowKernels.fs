namespace Tailspan.Stats.Solver

#nowarn "9"

open System
open System.Numerics
open System.Runtime.InteropServices
open Microsoft.FSharp.NativeInterop

/// Fixed irregular numbers between 1 and 2, which break ties between rows.
[<AbstractClass; Sealed>]
type internal Jitter private () =
    static let table =
        let values = GC.AllocateArray<float>(2048, pinned = true)
        let mutable state = 1UL

        for i in 0 .. values.Length - 1 do
            state <- state * 6364136223846793005UL + 1442695040888963407UL
            values[i] <- 1.0 + float (int64 (state >>> 12)) / 4503599627370496.0

        values

    /// Row i takes the number at `i &&& Mask`.
    static member inline Mask: int = 2047

    static member Values: Strip =
        Strip(NativePtr.ofNativeInt (Marshal.UnsafeAddrOfPinnedArrayElement(table, 0)))

/// Passes over the rows of a problem. A row's side is 1 above the fit, -1 below it, and 0 if the row is in the basis
/// or is padding. Its gap is its distance from the fit, and is kept above zero. Every `length` is a padded one.
[<AbstractClass; Sealed>]
type internal RowKernels<'L when ILanes<'L>> =
    /// Turns the change in each fitted value into the rate at which the row's gap closes, and finds its urgency:
    /// one over the step at which the gap is closed, or at most zero if it never is.
    static member Approach(sides: Strip, gaps: Strip, length: int, rates: Strip, urgencies: Strip) : unit =
        optimiseAtOnce ()
        let mutable i = 0

        while i < length do
            let rate = 'L.Multiply(load rates i, load sides i)
            store rates i rate
            store urgencies i ('L.Divide(rate, load gaps i))
            i <- i + 'L.Width

    /// Moves the gaps by one step. A gap that cancels, as a tied row's does, keeps an irregular remainder the size of
    /// its own rounding error. So every step has a positive length, and the method cannot cycle on ties.
    static member Advance(step: float, rates: Strip, jitter: Strip, length: int, gaps: Strip) : unit =
        optimiseAtOnce ()
        let back = 'L.All(-step)
        let rounding = 'L.All 4e-16
        let least = 'L.All 1e-200
        let mutable i = 0

        while i < length do
            let gap: 'L = load gaps i

            let remainder =
                'L.Multiply('L.MultiplyAdd(gap, rounding, least), load jitter (i &&& Jitter.Mask))

            store gaps i ('L.Max('L.Abs('L.MultiplyAdd(back, load rates i, gap)), remainder))
            i <- i + 'L.Width

    /// Puts each row on the side that its residual shows.
    static member TakeSides(residuals: Strip, length: int, sides: Strip) : unit =
        optimiseAtOnce ()
        let zero, one, two = 'L.All 0.0, 'L.All 1.0, 'L.All 2.0
        let mutable i = 0

        while i < length do
            store sides i ('L.Subtract(one, 'L.WhereLess(load residuals i, zero, two)))
            i <- i + 'L.Width

    /// The slope of each row's check loss: tau above the fit, tau - 1 below it, and 0 for a row with no side.
    static member Scores(tau: float, sides: Strip, length: int, scores: Strip) : unit =
        optimiseAtOnce ()
        let zero, level = 'L.All 0.0, 'L.All tau
        let mutable i = 0

        while i < length do
            let side: 'L = load sides i
            store scores i ('L.MultiplyAdd('L.Abs side, level, 'L.Min(side, zero)))
            i <- i + 'L.Width

    /// Sets the gaps from the residuals, and lists and counts the rows more than `tolerance` on the wrong side.
    static member Audit
        (residuals: Strip, sides: Strip, jitter: Strip, tolerance: float, length: int, gaps: Strip, strays: Indices)
        : int =
        optimiseAtOnce ()
        let limit = 'L.All(-tolerance)
        let least = 'L.All(tolerance / 32.0 + 1e-150)
        let mutable count = 0
        let mutable i = 0

        while i < length do
            let residual: 'L = load residuals i
            store gaps i ('L.Max('L.Abs residual, 'L.Multiply(least, load jitter (i &&& Jitter.Mask))))
            count <- appendMarked ('L.LessBits('L.Multiply(residual, load sides i), limit)) i strays count
            i <- i + 'L.Width

        count

    /// The sum of check losses over the rows that have a side.
    static member Loss(tau: float, residuals: Strip, sides: Strip, length: int) : float =
        optimiseAtOnce ()
        let above, below = 'L.All tau, 'L.All(tau - 1.0)
        let mutable sum = 'L.All 0.0
        let mutable i = 0

        while i < length do
            let residual = 'L.Multiply(load residuals i, 'L.Abs(load sides i))
            sum <- 'L.Add(sum, 'L.Max('L.Multiply(above, residual), 'L.Multiply(below, residual)))
            i <- i + 'L.Width

        'L.Sum sum

    /// How soon a move in no particular direction would reach each row; zero for a row with no side.
    static member Nearness(leverages: Strip, sides: Strip, gaps: Strip, length: int, result: Strip) : unit =
        optimiseAtOnce ()
        let mutable i = 0

        while i < length do
            let gap: 'L = load gaps i
            store result i ('L.Divide('L.Multiply(load leverages i, 'L.Abs(load sides i)), 'L.Multiply(gap, gap)))
            i <- i + 'L.Width

    /// The number of values above a threshold.
    static member CountAbove(threshold: float, values: Strip, length: int) : int =
        optimiseAtOnce ()
        let limit = 'L.All threshold
        let mutable count = 0
        let mutable i = 0

        while i < length do
            count <- count + BitOperations.PopCount('L.LessBits(limit, load values i))
            i <- i + 'L.Width

        count

    /// Lists and counts the places from `first` up to `last` whose value is above a threshold, or else is not.
    static member List(isAbove: bool, threshold: float, values: Strip, first: int, last: int, places: Indices) : int =
        optimiseAtOnce ()
        let limit = 'L.All threshold
        let inversion = if isAbove then 0u else (1u <<< 'L.Width) - 1u
        let mutable count = 0
        let mutable i = first

        while i < last do
            count <- appendMarked ('L.LessBits(limit, load values i) ^^^ inversion) i places count
            i <- i + 'L.Width

        count

    /// The slopes of a check loss whose corner is rounded over a band, after a step along `change`. It counts the rows
    /// in the band, and gives the rate at which that loss is still falling.
    static member SmoothScores
        (
            tau: float,
            band: float,
            step: float,
            residuals: Strip,
            change: Strip,
            length: int,
            scores: Strip,
            inBand: byref<int>
        ) : float =
        optimiseAtOnce ()
        let above, below, middle = 'L.All tau, 'L.All(tau - 1.0), 'L.All(tau - 0.5)
        let steepness, back = 'L.All(1.0 / band), 'L.All(-step)
        let mutable descent = 'L.All 0.0
        let mutable count = 0
        let mutable i = 0

        while i < length do
            let moved: 'L = load change i

            let ramp =
                'L.MultiplyAdd(steepness, 'L.MultiplyAdd(back, moved, load residuals i), middle)

            let score = 'L.Min(above, 'L.Max(below, ramp))
            store scores i score
            descent <- 'L.MultiplyAdd(score, moved, descent)

            count <-
                count
                + BitOperations.PopCount('L.LessBits(below, ramp) &&& 'L.LessBits(ramp, above))

            i <- i + 'L.Width

        inBand <- count
        'L.Sum descent
