namespace Tailspan.Stats.Solver

open System

/// Brings a distant fit close to the optimum, leaving the simplex method only a few pivots on a few rows. It descends
/// the check loss with its corner rounded off over a band that narrows. On orthonormal columns that loss curves about
/// equally in all directions, so a step down the gradient is nearly Newton's. It affects speed only, never the answer.
[<Sealed>]
type internal SmoothStart<'L when ILanes<'L>>(workspace: Workspace, problem: Problem<'L>, rows: RowSet<'L>) =
    [<Literal>]
    let MostSteps = 12

    [<Literal>]
    let MostTrials = 8

    let count, size = problem.Rows, problem.Columns
    let length, width = Layout.padded count, Layout.padded size
    let scores = workspace.Strip count
    let change = workspace.Strip count
    let gradient = workspace.Zeros size

    /// The rows that the band should hold in the end. With fewer the rounded loss is too rough to descend quickly.
    let narrowest = float size + 0.75 * sqrt (float count)

    let mutable band = 0.0
    let mutable inBand = 0

    /// The rate at which the rounded loss is still falling after a step along `change`. It also sets `scores`.
    let descentAfter (tau: float) (step: float) =
        let descent =
            RowKernels<'L>.SmoothScores(tau, band, step, rows.Residuals, change, length, scores, &inBand)
        // The padding lies on the fit.
        inBand <- inBand - (length - count)
        descent

    /// A step that uses up most of the descent. In a tail Newton's guess can be far out, so a bracket guards it.
    let search (tau: float) (descent: float) =
        optimiseAtOnce ()
        let mutable near = 0.0
        let mutable nearDescent = descent
        let mutable far = infinity
        let mutable farDescent = 0.0
        let mutable step = band * float count / float (inBand + 1)
        let mutable left = descentAfter tau step
        let mutable trials = 1

        while abs left > 0.3 * descent && trials < MostTrials do
            if left > 0.0 then
                near <- step
                nearDescent <- left
            else
                far <- step
                farDescent <- left

            step <-
                if far = infinity then
                    step * descent / Math.Max(descent - left, 0.25 * descent)
                else
                    near
                    + (far - near) * Math.Clamp(nearDescent / (nearDescent - farDescent), 0.2, 0.8)

            left <- descentAfter tau step
            trials <- trials + 1

        step

    /// Sets `gradient`, and gives about the number of rows that lie between the fit and the rounded optimum.
    let measure (tau: float) =
        descentAfter tau 0.0 |> ignore<float>
        MatrixKernels<'L>.Project(problem.Q, size, scores, length, gradient)
        sqrt (float count * MatrixKernels<'L>.Dot(gradient, gradient, width))

    /// Moves a point towards the optimum, and gives the size of a working set that is likely to finish the job.
    member _.Improve(tau: float, point: Strip) : float =
        optimiseAtOnce ()
        rows.Measure point
        change.Span(length).Clear()

        band <-
            0.5
            * sqrt (MatrixKernels<'L>.Dot(rows.Residuals, rows.Residuals, length) / float count)
            + 1e-150

        let mutable distance = measure tau
        let mutable steps = 0

        while steps < MostSteps
              && (distance > 0.07 * narrowest || float inBand > 1.5 * narrowest) do
            MatrixKernels<'L>.Combine(problem.Q, size, gradient, length, false, change)

            let step =
                if distance > 1e-6 then
                    search tau (distance * distance / float count)
                else
                    0.0

            MatrixKernels<'L>.AddScaled(step, gradient, width, point)
            MatrixKernels<'L>.AddScaled(-step, change, length, rows.Residuals)
            band <- band * Math.Clamp((narrowest + 0.5 * distance) / float (inBand + 1), 0.25, 1.0)
            distance <- measure tau
            steps <- steps + 1

        3.0 * distance + 1.5 * float inBand
