namespace Tailspan.Stats

/// The estimating equations of Liu, Long, Peng and Cai at one level. The first half of the sample gives the intercept
/// and the stationary slopes for any persistent slope; the second half then judges that slope. One thread only.
type internal LiuEquations(tau: float, response: float[], persistent: float[], bounded: float[], others: float[][]) =
    let half = response.Length / 2
    let values = Array.zeroCreate<float> half
    let masses = Array.zeroCreate<float> half

    /// The stretches to search, in steps from the start: 0 to 1, 1 to 2, 2 to 4 and so on to 4096.
    let distances = Array.pairwise (Array.append [| 0.0 |] (Array.init 13 (pown 2.0)))

    /// The least of `values` with at least this much of `masses` at or below it, by selection. It reorders both.
    let weightedQuantile (wanted: float) =
        let mutable first = 0
        let mutable last = half - 1
        let mutable remaining = wanted

        while first < last do
            let middle = (first + last) / 2
            let pivot, pivotMass = values[middle], masses[middle]
            values[middle] <- values[last]
            masses[middle] <- masses[last]
            let mutable boundary = first
            let mutable massBelow = 0.0

            for row in first .. last - 1 do
                // Swapping every row spares a branch that would be mispredicted half of the time.
                let value, mass = values[row], masses[row]
                let isBelow = System.Convert.ToInt32(value < pivot)
                values[row] <- values[boundary]
                masses[row] <- masses[boundary]
                values[boundary] <- value
                masses[boundary] <- mass
                massBelow <- massBelow + float isBelow * mass
                boundary <- boundary + isBelow

            values[last] <- values[boundary]
            masses[last] <- masses[boundary]
            values[boundary] <- pivot
            masses[boundary] <- pivotMass

            if remaining <= massBelow && boundary > first then
                last <- boundary - 1
            elif remaining <= massBelow + pivotMass || boundary = last then
                first <- boundary
                last <- boundary
            else
                remaining <- remaining - massBelow - pivotMass
                first <- boundary + 1

        values[first]

    /// The intercept, then the stationary slopes.
    let firstHalf (weights: float[]) (slope: float) : float[] =
        let mutable total = 0.0

        for row in 0 .. half - 1 do
            values[row] <- response[row] - slope * persistent[row]
            masses[row] <- weights[row]
            total <- total + weights[row]

        if others.Length = 0 then
            [| weightedQuantile (tau * total) |]
        else
            let weighted (column: float[]) =
                Array.init half (fun row -> masses[row] * column[row])

            match
                QuantileRegression.fit tau (Array.map weighted (Design.withIntercept others half)) (weighted values)
            with
            | Ok fit -> fit.Coefficients
            | Error error -> raise (UntestableException(TestError.Fit error))

    let isPositive (weights: float[]) (slope: float) : bool =
        let coefficients = firstHalf weights slope
        let mutable total = 0.0

        for row in half .. 2 * half - 1 do
            let mutable residual = response[row] - coefficients[0] - slope * persistent[row]

            for column in 0 .. others.Length - 1 do
                residual <- residual - coefficients[column + 1] * others[column][row]

            total <-
                total
                + weights[row]
                  * bounded[row]
                  * (tau - float (System.Convert.ToInt32(residual < 0.0)))

        total > 0.0

    /// The persistent slope and then the others, at the change of sign nearest to `start`, if there is one.
    /// The second equation is a step function and not monotone, so the search widens from `step` on both sides.
    member _.Solve(weights: float[], start: float, step: float, bisections: int) : float[] option =
        let atStart = isPositive weights start

        let changes (slope: float) = isPositive weights slope <> atStart

        let bisect (near: float, far: float) =
            let mutable same = near
            let mutable changed = far

            for _ in 1..bisections do
                let middle = 0.5 * (same + changed)
                if changes middle then changed <- middle else same <- middle

            0.5 * (same + changed)

        let nearestWithin (near: float, far: float) =
            [
                start + near * step, start + far * step
                start - near * step, start - far * step
            ]
            |> List.filter (snd >> changes)
            |> List.map bisect
            |> List.sortBy (fun root -> abs (root - start))
            |> List.tryHead

        distances
        |> Array.tryPick nearestWithin
        |> Option.map (fun slope -> Array.append [| slope |] (Array.tail (firstHalf weights slope)))

/// The random weighted bootstrap (Liu, Long, Peng and Cai, Journal of the American Statistical Association 119).
[<RequireQualifiedAccess>]
module internal Liu =
    /// By level, how much overlap widens each slope's standard error, judged from the equations' linear approximation.
    let private widening (problem: TestProblem) (instruments: float[][]) (regressors: float[][]) : int -> float[] =
        let basis, inverse = Instruments.project instruments regressors
        let estimate = problem.Estimator(basis, inverse)

        let errors (root: float[][]) =
            Array.transpose root
            |> Array.tail
            |> Array.map (fun row -> sqrt (Moments.dot row row))

        fun level ->
            let tau = problem.Taus[level]
            let widened = estimate level (sqrt (tau * (1.0 - tau))) [||]
            Array.map2 (/) (errors widened.Root) (errors inverse)

    let randomWeighted (problem: TestProblem) : Tester =
        let settings, rows = problem.Settings, problem.Rows
        let index, half = settings.PersistentPredictor, rows / 2

        let persistent, others =
            problem.Centred[index], Array.removeAt index problem.Centred

        let bounded = Instruments.bounded (problem.Scaled CaiChenLiao.stepSize).[index]

        let inOrder (solution: float[]) =
            Array.insertAt index solution[0] solution[1..]

        let only (part: int) =
            Array.mapi (fun row value -> if row / half = part then value else 0.0)

        let wideningAt =
            widening
                problem
                (Array.append (Array.map (only 0) (Design.withIntercept others rows)) [| only 1 bounded |])
                (Design.withIntercept problem.Centred rows)

        let residuals = problem.Residuals
        let finished = settings.StartProgress.Invoke("bootstrap", problem.Taus.Length)

        let atLevel (level: int) : Hypothesis -> TestResult =
            let tau = problem.Taus[level]
            let start = problem.Ordinary[level].Coefficients[index + 1]

            let step =
                2.0 * Moments.standardDeviation residuals[level]
                / sqrt (Moments.dot persistent persistent)

            let equations =
                LiuEquations(tau, problem.Sample.Response, persistent, bounded, others)

            let stream = settings.Stream "weights"

            let resample (_: int) =
                // Seven halvings leave an error far below the scatter between draws.
                equations.Solve(Array.init rows (fun _ -> stream.Exponential()), start, step, 7)

            let solution =
                equations.Solve(Array.create rows 1.0, start, step, 30) |> Option.map inOrder

            let draws =
                Array.init settings.BootstrapDraws resample |> Array.choose (Option.map inOrder)

            finished.Invoke()

            let test =
                match solution with
                | Some slopes when 2 * draws.Length > settings.BootstrapDraws && draws.Length > slopes.Length ->
                    let scales =
                        wideningAt level |> Array.map (fun ratio -> ratio / sqrt (float draws.Length))

                    let root =
                        draws
                        |> Array.map (Array.map3 (fun scale b draw -> scale * (draw - b)) scales slopes)

                    Wald.test
                        PredictabilityMethod.LiuEtAl2023
                        tau
                        {
                            Slopes = slopes
                            Root = root
                            Density = nan
                        }
                | _ -> Wald.blank PredictabilityMethod.LiuEtAl2023 tau

            fun hypothesis ->
                { test hypothesis with
                    FailedDraws = settings.BootstrapDraws - draws.Length
                }

        settings.Workers.Map(problem.Taus.Length, System.Func<int, Hypothesis -> TestResult> atLevel)
