namespace Tailspan.Stats.Solver

open System

/// Where each row lies relative to the current fit. Pivots look only at the working set, the rows nearest to the fit,
/// which are kept at the front so that the kernels read one short run. A row's place changes, but never its number.
[<Sealed>]
type internal RowSet<'L when ILanes<'L>>(workspace: Workspace, problem: Problem<'L>) =
    let count, columns = problem.Rows, problem.Columns
    let length, width = Layout.padded count, Layout.padded columns
    let q, y = problem.Q, problem.Y
    let jitter = Jitter.Values
    let sides = workspace.Strip count
    let gaps = workspace.Strip count
    let residuals = workspace.Strip count
    let leverages = workspace.Strip count
    let work = workspace.Strip count
    let rowAt = workspace.Indices length
    let placeOf = workspace.Indices length
    let strays = workspace.Indices length
    let yielding = workspace.Indices length
    let scores = workspace.Zeros columns
    let total = workspace.Zeros columns
    let opposite = workspace.Zeros columns
    let mutable working = length
    let mutable hasLeverages = false
    let mutable threshold = 0.0

    let swap (a: int) (b: int) =
        optimiseAtOnce ()

        let inline exchange (values: Strip) =
            let value = values[a]
            values[a] <- values[b]
            values[b] <- value

        let mutable column = q.First
        let stride = q.Stride

        for _ in 1..columns do
            exchange column
            column <- skip stride column

        exchange y
        exchange sides
        exchange gaps
        exchange leverages
        let rowA, rowB = rowAt[a], rowAt[b]
        rowAt[a] <- rowB
        rowAt[b] <- rowA
        placeOf[rowA] <- b
        placeOf[rowB] <- a

    /// Finds a nearness that at least `wanted` rows exceed, and if ties allow at most an eighth more, and counts them.
    /// Counting vectorises where sorting would not, and the last level's threshold is usually right again.
    let setThreshold (wanted: int) =
        optimiseAtOnce ()
        let most = wanted + wanted / 8 + 2
        let mutable trial = if threshold > 0.0 then threshold else work[0] + 1e-100
        let mutable tooHigh = infinity
        let mutable near = length
        let mutable trials = 0
        threshold <- 0.0

        while near > most && trials < 16 do
            let found = RowKernels<'L>.CountAbove(trial, work, length)

            if found >= wanted then
                threshold <- trial
                near <- found
            else
                tooHigh <- trial

            // Nearness is an inverse square, so the count falls as its root, until it takes in most of the rows.
            let excess = (float found + 0.5) / (0.5 * float (wanted + most))
            let next = trial * excess * excess * (if found > count / 2 then 4.0 else 1.0)

            trial <-
                if next > threshold && next < tooHigh then
                    next
                else
                    sqrt threshold * sqrt tooHigh

            trials <- trials + 1

        near

    let initialise () =
        optimiseAtOnce ()

        for i in 0 .. count - 1 do
            rowAt[i] <- i
            placeOf[i] <- i

        work.Span(length).Fill 1.0
        MatrixKernels<'L>.Project(q, columns, work, length, total)

    do initialise ()

    member _.Sides: Strip = sides
    member _.Gaps: Strip = gaps
    member _.Residuals: Strip = residuals

    /// The sum of the rows, each times the slope of its check loss: the way in which the loss falls fastest.
    member _.Scores: Strip = scores

    /// The sum of the rows.
    member _.Total: Strip = total

    /// The number of places in the working set.
    member _.Working: int = working

    member _.RowAt(place: int) : int = rowAt[place]
    member _.PlaceOf(row: int) : int = placeOf[row]

    /// Copies out the values of the row at a place.
    member _.Read(place: int, result: Strip) : unit =
        optimiseAtOnce ()
        let mutable cell = skip (nativeint place) q.First
        let stride = q.Stride

        for k in 0 .. columns - 1 do
            result[k] <- cell[0]
            cell <- skip stride cell

    /// Moves the row at a place to the other side of the fit.
    member _.Flip(place: int) : unit =
        optimiseAtOnce ()
        let side = -sides[place]
        let mutable cell = skip (nativeint place) q.First
        let stride, sums = q.Stride, scores
        sides[place] <- side

        for k in 0 .. columns - 1 do
            sums[k] <- sums[k] + side * cell[0]
            cell <- skip stride cell

    /// Takes a row onto the fit, and copies out its values.
    member this.Enter(row: int, values: Strip, tau: float) : unit =
        let place = placeOf[row]
        this.Read(place, values)
        MatrixKernels<'L>.AddScaled(0.5 - 0.5 * sides[place] - tau, values, width, scores)
        sides[place] <- 0.0

    /// Lets a row, whose values are given, off the fit. If it is outside the working set it takes the place `vacated`.
    member _.Leave(row: int, values: Strip, side: float, gap: float, tau: float, vacated: int) : unit =
        if placeOf[row] >= working then
            swap placeOf[row] vacated

        sides[placeOf[row]] <- side
        gaps[placeOf[row]] <- gap
        MatrixKernels<'L>.AddScaled(tau + (0.5 * side - 0.5), values, width, scores)

    /// Sets `Residuals` for the fit at a point.
    member _.Measure(point: Strip) : unit =
        MatrixKernels<'L>.Scale(-1.0, point, width, opposite)
        y.Span(length).CopyTo(residuals.Span length)
        MatrixKernels<'L>.Combine(q, columns, opposite, length, true, residuals)

    /// Forgets the past, and takes each row's side from its residual. The rows in `basis` get none.
    member _.TakeSides(basis: Indices, tau: float) : unit =
        optimiseAtOnce ()
        RowKernels<'L>.TakeSides(residuals, length, sides)

        for place in count .. length - 1 do
            sides[place] <- 0.0

        for slot in 0 .. columns - 1 do
            if basis[slot] >= 0 then
                sides[placeOf[basis[slot]]] <- 0.0

        RowKernels<'L>.Scores(tau, sides, length, work)
        MatrixKernels<'L>.Project(q, columns, work, length, scores)

    /// Renews every gap from `Residuals`, and flips the rows found more than `tolerance` on the wrong side.
    member this.Audit(tolerance: float) : unit =
        optimiseAtOnce ()

        let found =
            RowKernels<'L>.Audit(residuals, sides, jitter, tolerance, length, gaps, strays)

        for stray in 0 .. found - 1 do
            this.Flip strays[stray]

    member _.Loss(tau: float) : float =
        RowKernels<'L>.Loss(tau, residuals, sides, length)

    /// Makes the working set the `wanted` nearest rows or a few more; or all rows, if that would save little.
    member _.Focus(wanted: int) : unit =
        optimiseAtOnce ()
        working <- length

        if wanted < count - count / 3 then
            if not hasLeverages then
                MatrixKernels<'L>.RowSquares(q, columns, length, leverages)
                hasLeverages <- true

            RowKernels<'L>.Nearness(leverages, sides, gaps, length, work)
            working <- Layout.padded (setThreshold wanted)
            RowKernels<'L>.List(false, threshold, work, 0, working, yielding) |> ignore<int>

            for k in 0 .. RowKernels<'L>.List(true, threshold, work, working, length, strays) - 1 do
                swap strays[k] yielding[k]
