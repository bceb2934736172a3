namespace Tailspan.Stats.Solver

open System
open Tailspan.Stats

/// The simplex method for one problem. It keeps its vertex from one level to the next.
[<Sealed>]
type internal Simplex<'L when ILanes<'L>>(workspace: Workspace, problem: Problem<'L>, pivotLimit: int) =
    /// Nearer to 0 or 1 than this, the slopes of the loss could not be told from flat. With an intercept the fit has
    /// stopped changing long before, at a level of 1 / rows.
    [<Literal>]
    let LeastLevel = 1e-9

    /// Two optimal fits are the same if they differ by less than this share of their size.
    [<Literal>]
    let SameFit = 1e-12

    let count, size = problem.Rows, problem.Columns
    let width = Layout.padded size
    let rows = RowSet<'L>(workspace, problem)
    let vertex = Vertex<'L>(workspace, problem, rows)
    let smooth = SmoothStart<'L>(workspace, problem, rows)
    let spread = workspace.Zeros size
    let mutable pivots = 0

    /// The main loop: pivot to the optimum of the working set, then check it against all rows. Each failed check widens
    /// the set and the tolerances, so neither distant rows nor rounding can keep it going. False at the pivot limit.
    let optimise (lean: float) (working: float) =
        optimiseAtOnce ()
        let mutable wanted = working + 16.0
        let mutable slack = 1.0
        let mutable slot = vertex.ChooseEdge lean

        while slot >= 0 && pivots < pivotLimit do
            rows.Focus(int (Math.Min(wanted, float count)))

            while slot >= 0 && pivots < pivotLimit do
                pivots <- pivots + 1
                slot <- if vertex.Pivot slot then vertex.ChooseEdge lean else -1

            vertex.Verify slack
            slot <- vertex.ChooseEdge lean

            slack <-
                if wanted < float count then
                    Math.Min(2.0 * slack, 64.0)
                else
                    2.0 * slack

            wanted <- 1.5 * wanted

        slot < 0

    let norm (values: Strip) =
        sqrt (MatrixKernels<'L>.Dot(values, values, width))

    /// Finds the highest optimal fit, and then the lowest if there can be another. Comparing the two settles uniqueness
    /// even where a flat edge has no length, as happens among tied rows.
    let finish (level: float) (working: float) =
        pivots <- 0

        if not (optimise 1.0 working) then
            Error(FitError.PivotLimitReached pivots)
        elif not vertex.HasFlatEdge then
            Ok(vertex.ToFit(level, true))
        else
            MatrixKernels<'L>.Scale(1.0, vertex.Point, width, spread)

            if optimise -1.0 working then
                MatrixKernels<'L>.AddScaled(-1.0, vertex.Point, width, spread)
                Ok(vertex.ToFit(level, norm spread <= SameFit * norm vertex.Point))
            else
                Error(FitError.PivotLimitReached pivots)

    let bounded (level: float) =
        Math.Clamp(level, LeastLevel, 1.0 - LeastLevel)

    /// The rows that the last fit passes through.
    member _.Members: Indices = vertex.Members

    /// Solves from the last level's vertex if that is near, and otherwise from a smoothed fit.
    member _.Solve(level: float) : Result<QuantileFit, FitError> =
        let tau = bounded level
        let crossings = abs (tau - vertex.Tau) * float count

        if crossings <= float size + float count / 16.0 then
            vertex.Shift tau
            // The fit rises past `crossings` rows, and wobbles past about the root of `crossings * size` more.
            finish level (3.0 * crossings + 4.0 * sqrt (crossings * float size))
        else
            if Double.IsNaN vertex.Tau then
                // Least squares.
                MatrixKernels<'L>.Project(problem.Q, size, problem.Y, Layout.padded count, vertex.Point)

            let working = smooth.Improve(tau, vertex.Point)
            vertex.Start(tau, vertex.Members, 0, 0)
            finish level working

    /// Solves from the rows of a neighbouring window's fit, numbered so that this window begins at `first`.
    /// That leaves about one pivot, which is too little to repay choosing a working set.
    member _.SolveFrom(level: float, members: Indices, first: int) : Result<QuantileFit, FitError> =
        vertex.Start(bounded level, members, size, first)
        finish level (float count)
