namespace Tailspan.Stats.Solver

open System
open Tailspan.Stats

/// One window of a regression, on orthonormal columns Q = X T with T upper triangular. In these coordinates the
/// units and correlations of the predictors no longer matter, and one set of tolerances serves every problem.
[<Sealed>]
type internal Problem<'L when ILanes<'L>>(workspace: Workspace, design: float[][], response: float[], window: Window) =
    /// A column is collinear if isolating its own part magnifies rounding errors more than this.
    [<Literal>]
    let LargestMagnification = 1e10

    let rows, columns = window.Count, design.Length
    let length, width = Layout.padded rows, Layout.padded columns
    let q = workspace.Matrix(rows, columns)
    let y = workspace.Strip rows
    let transform = workspace.ZeroSquare columns
    let norms = workspace.Strip columns
    let scales = workspace.Strip columns
    let weights = workspace.Zeros columns
    let copies = workspace.ZeroSquare columns
    let copied = workspace.Indices columns
    let mutable responseScale = 1.0

    let norm (values: Strip) =
        sqrt (MatrixKernels<'L>.Dot(values, values, length))

    /// Copies the window, and gives the copy's norm.
    let copy (source: float[]) (target: Strip) =
        if length > 0 then
            (skip (nativeint length - 8n) target).Span(8).Clear()

        ReadOnlySpan(source, window.First, rows).CopyTo(target.Span rows)
        norm target

    /// The power of two that keeps squares from overflowing or vanishing; NaN if a value is not finite.
    let scaleFor (size: float) (values: Strip) =
        if size > 1e-40 && size < 1e40 then
            1.0
        else
            let mutable largest = 0.0

            for i in 0 .. rows - 1 do
                largest <- Math.Max(largest, abs values[i])

            if not (Double.IsFinite largest) then nan
            elif largest = 0.0 then 1.0
            else Math.ScaleB(1.0, -(max -1000 (Math.ILogB largest)))

    let notFinite (source: float[]) (column: int) =
        let row =
            Array.FindIndex(source, window.First, rows, (fun value -> not (Double.IsFinite value)))

        Some(FitError.NotFinite(row, column))

    let loadResponse () =
        responseScale <- scaleFor (copy response y) y

        if Double.IsNaN responseScale then
            notFinite response -1
        else
            MatrixKernels<'L>.Scale(responseScale, y, length, y)
            None

    let loadColumn (j: int) =
        let column = q.Column j
        norms[j] <- copy design[j] column
        scales[j] <- scaleFor norms[j] column

        if scales[j] <> 1.0 then
            MatrixKernels<'L>.Scale(scales[j], column, length, column)
            norms[j] <- norm column

        if Double.IsNaN scales[j] then
            notFinite design[j] j
        else
            None

    /// Takes the earlier columns out of column j, and gives the norm of what is left.
    let sweep (j: int) =
        MatrixKernels<'L>.Project(q, j, q.Column j, length, weights)
        MatrixKernels<'L>.Scale(-1.0, weights, width, weights)
        MatrixKernels<'L>.Combine(q, j, weights, length, true, q.Column j)
        MatrixKernels<'L>.Combine(transform, j, weights, width, true, transform.Column j)
        norm (q.Column j)

    /// Classical Gram-Schmidt, with a second sweep where the first cancelled much of the column.
    let orthonormalise (j: int) =
        optimiseAtOnce ()
        let recipe = transform.Column j
        recipe[j] <- 1.0
        let once = if j = 0 then norms[0] else sweep j
        let left = if once < 0.5 * norms[j] then sweep j else once
        let mutable ingredients = 0.0

        for k in 0..j do
            ingredients <- ingredients + abs recipe[k] * norms[k]

        if left * LargestMagnification <= ingredients then
            Some(FitError.CollinearColumn j)
        else
            MatrixKernels<'L>.Scale(1.0 / left, q.Column j, length, q.Column j)
            MatrixKernels<'L>.Scale(1.0 / left, recipe, width, recipe)
            None

    member _.Rows: int = rows
    member _.Columns: int = columns

    /// The orthonormal columns. `RowSet` reorders their rows.
    member _.Q: Matrix = q

    /// The response, times `ResponseScale`. `RowSet` reorders it.
    member _.Y: Strip = y

    member _.ResponseScale: float = responseScale

    /// Fills `Q` and `Y`, or says why the window cannot be fitted.
    member _.Load() : FitError option =
        let mutable error =
            if rows < columns then
                Some(FitError.TooFewRows(rows, columns))
            else
                loadResponse ()

        for j in 0 .. columns - 1 do
            copied[j] <- -1

            if error.IsNone then
                error <- loadColumn j

        for j in 0 .. columns - 1 do
            if error.IsNone then
                error <- orthonormalise j

        error

    /// Adds to coefficients on the caller's columns the equivalent of a point on the orthonormal ones.
    member _.AddCoefficients(point: Strip, coefficients: float[]) : unit =
        optimiseAtOnce ()
        MatrixKernels<'L>.Combine(transform, columns, point, width, false, weights)
        let unit = 1.0 / responseScale

        for j in 0 .. columns - 1 do
            coefficients[j] <- coefficients[j] + weights[j] * (scales[j] * unit)

    /// The residuals of as many rows as there are columns, from the caller's own numbers, in the units of `Y`.
    member _.Residuals(chosen: Indices, coefficients: float[], result: Strip) : unit =
        optimiseAtOnce ()

        for slot in 0 .. columns - 1 do
            let row = window.First + chosen[slot]
            result[slot] <- response[row]
            weights[slot] <- -coefficients[slot]

            // Most rows stay from one level to the next, and gathering one touches a cache line for each column.
            if copied[slot] <> row then
                copied[slot] <- row

                for j in 0 .. columns - 1 do
                    (copies.Column j)[slot] <- design[j][row]

        MatrixKernels<'L>.Combine(copies, columns, weights, width, true, result)
        MatrixKernels<'L>.Scale(responseScale, result, width, result)
