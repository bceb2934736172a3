namespace Tailspan.Stats

open System
open System.Runtime.Intrinsics
open Tailspan.Stats.Solver

/// Exact linear quantile regression (Koenker and Bassett, 1978). A design is an array of columns, and no intercept is
/// added to it. Each function uses one thread and may be called from many; the same input gives the same bits.
///
/// Where several fits share the least loss, the one returned has the smallest sum of fitted values, which makes it the
/// limit from levels just below. Any tie left goes to the smallest sum of fitted values times the first column, then
/// the second, and so on. With an intercept alone this is R's type 1 sample quantile.
[<RequireQualifiedAccess>]
module QuantileRegression =
    let private check (taus: float[]) (windows: Window[]) (design: float[][]) (rows: int) =
        for tau in taus do
            if not (tau > 0.0 && tau < 1.0) then
                invalidArg
                    (nameof taus)
                    (FormattableString.Invariant $"A level must lie strictly between 0 and 1; got {tau}.")

        if design.Length = 0 then
            invalidArg (nameof design) "The design has no columns. Design.withIntercept adds a constant one."

        for column in design do
            if column.Length <> rows then
                invalidArg (nameof design) $"A column has {column.Length} rows, but the response has {rows}."

        for window in windows do
            if window.First < 0 || window.Count < 0 || window.Count > rows - window.First then
                invalidArg
                    (nameof windows)
                    $"A window of {window.Count} rows from row {window.First} does not lie within {rows} rows."

    /// The fits on each window of rows, indexed by window and then by level. Windows may expand or roll, and are fitted
    /// fastest in the order of their last rows. No row after a window has any effect on its fits, even in the last bit.
    /// An error's row is counted from the start of the data, not of the window.
    let fitWindows
        (taus: float[])
        (windows: Window[])
        (design: float[][])
        (response: float[])
        : Result<QuantileFit[][], WindowError> =
        check taus windows design response.Length
        // Far above the few pivots a column that a fit takes: it only guards against a loop that rounding might cause.
        let pivotLimit = 10_000 + 1_000 * design.Length

        if Vector512.IsHardwareAccelerated then
            Sweep<Lanes512>.Run(taus, windows, design, response, pivotLimit)
        elif Vector256.IsHardwareAccelerated then
            Sweep<Lanes256>.Run(taus, windows, design, response, pivotLimit)
        else
            Sweep<Lanes128>.Run(taus, windows, design, response, pivotLimit)

    /// The fits at several levels, in the order given. This is much faster than fitting each level alone.
    let fitLevels (taus: float[]) (design: float[][]) (response: float[]) : Result<QuantileFit[], FitError> =
        match fitWindows taus [| { First = 0; Count = response.Length } |] design response with
        | Ok fits -> Ok fits[0]
        | Error failure -> Error failure.Error

    /// The coefficients that minimise the sum of check losses at a level strictly between 0 and 1.
    let fit (tau: float) (design: float[][]) (response: float[]) : Result<QuantileFit, FitError> =
        fitLevels [| tau |] design response |> Result.map Array.head
