namespace Tailspan.Stats.Solver

open System
open Tailspan.Stats

/// A fit that passes through as many rows as there are columns, and the moves that the simplex method makes with it.
[<Sealed>]
type internal Vertex<'L when ILanes<'L>>(workspace: Workspace, problem: Problem<'L>, rows: RowSet<'L>) =
    /// A residual below this share of a typical fitted value is rounding error, and does not tell its row's side.
    [<Literal>]
    let ResidualTolerance = 4e-15

    /// An inverse that errs by more than this is computed afresh.
    [<Literal>]
    let DriftTolerance = 1e-12

    let count, size = problem.Rows, problem.Columns
    let width, root = Layout.padded size, sqrt (float count)
    let basis = Basis<'L>(workspace, size)
    let line = LineSearch<'L>(workspace, problem, rows)
    let point = workspace.Zeros size
    let work = workspace.Zeros size
    let correction = workspace.Zeros size
    let kept = workspace.Indices size
    let mutable tau = nan
    let mutable hasFlatEdge = false

    /// An edge is flat if the loss changes along it by no more than this: some 500 times the rounding error.
    let margin (slot: int) = 1e-13 * root * basis.Length slot

    let isFlat (slot: int) =
        basis.Descent(slot, tau) >= -(margin slot)

    /// The first of these to change along an edge: the sum of fitted values, then each coordinate in turn.
    let rise (slot: int) =
        optimiseAtOnce ()
        basis.Follow(slot, basis.Way(slot, tau))
        let negligible = 1e-9 * basis.Length slot

        let mutable change =
            MatrixKernels<'L>.Dot(rows.Total, basis.Direction, width) / root

        for k in 0 .. size - 1 do
            if abs change <= negligible then
                change <- basis.Direction[k]

        change

    let audit (slack: float) =
        rows.Audit(
            slack * ResidualTolerance * sqrt (MatrixKernels<'L>.Dot(point, point, width))
            / root
        )

        basis.Price rows.Scores

    /// The coordinates of the fit, as of the last `Start` or `Verify`.
    member _.Point: Strip = point

    /// The rows that the fit passes through.
    member _.Members: Indices = basis.Members

    /// NaN until the first `Start`.
    member _.Tau: float = tau

    /// Whether the last `ChooseEdge` to find no descent found an edge along which the loss stays the same.
    member _.HasFlatEdge: bool = hasFlatEdge

    /// Starts afresh at `Point`, moved to pass through the offered rows that lie in this window. These are numbered
    /// from `first`.
    member _.Start(level: float, offered: Indices, offeredCount: int, first: int) : unit =
        optimiseAtOnce ()
        tau <- level
        basis.Reset point

        for k in 0 .. offeredCount - 1 do
            let row = offered[k] - first

            if row >= 0 && row < count then
                rows.Read(rows.PlaceOf row, work)
                basis.Offer(row, work, problem.Y[rows.PlaceOf row])

        basis.Locate point
        rows.Measure point
        rows.TakeSides(basis.Members, tau)
        audit 1.0

    /// Changes the level and keeps the fit.
    member _.Shift(level: float) : unit =
        MatrixKernels<'L>.AddScaled(level - tau, rows.Total, width, rows.Scores)
        basis.AddRows(tau - level, rows.Scores)
        basis.Price rows.Scores
        tau <- level

    /// The slot to free next, or -1 at the optimum. Empty slots come first, then the steepest descent, and last the
    /// flat edges that raise the fit (`lean` 1) or lower it (`lean` -1).
    member _.ChooseEdge(lean: float) : int =
        optimiseAtOnce ()
        let steepest = basis.Steepest tau

        if basis.HasVacancy || basis.Descent(steepest, tau) > margin steepest then
            steepest
        else
            hasFlatEdge <- isFlat steepest
            let mutable slot = if hasFlatEdge then size - 1 else -1

            while slot >= 0 && not (isFlat slot && lean * rise slot > 0.0) do
                slot <- slot - 1

            slot

    /// Moves to the lowest point of a slot's edge. False, with nothing changed, if that is beyond the working set.
    member _.Pivot(slot: int) : bool =
        let way, margin = basis.Way(slot, tau), margin slot
        basis.Follow(slot, way)
        // The margin keeps a row whose approach is only rounding error from ending a step.
        let isStopped =
            line.Search(basis.Direction, Double.MaxNative(basis.Descent(slot, tau) - margin, margin))

        if isStopped then
            let step = line.Step()
            let entering, values = rows.RowAt line.Entering, basis.Vector slot

            if basis.Members[slot] >= 0 then
                rows.Leave(basis.Members[slot], values, -way, step, tau, line.Entering)

            rows.Enter(entering, values, tau)
            basis.Exchange(slot, way, entering, problem.Y[rows.PlaceOf entering], rows.Scores)

        isStopped

    /// Recomputes the fit and every residual, which mends both rounding drift and the sides of rows outside the working
    /// set. `slack` multiplies the tolerances.
    member this.Verify(slack: float) : unit =
        optimiseAtOnce ()

        if basis.Drift() > slack * DriftTolerance then
            for slot in 0 .. size - 1 do
                kept[slot] <- basis.Members[slot]

            this.Start(tau, kept, size, 0)
        else
            basis.Locate point
            rows.Measure point
            audit slack

    /// The fit in the caller's units. One step of refinement against the caller's own numbers removes the error of
    /// changing coordinates, so that a sample quantile comes out as exactly one of the observations.
    member _.ToFit(level: float, isUnique: bool) : QuantileFit =
        let coefficients = Array.zeroCreate size
        problem.AddCoefficients(point, coefficients)
        problem.Residuals(basis.Members, coefficients, work)
        basis.Solve(work, correction)
        problem.AddCoefficients(correction, coefficients)

        {
            Tau = level
            Coefficients = coefficients
            Loss = rows.Loss level / problem.ResponseScale
            IsUnique = isUnique
        }
