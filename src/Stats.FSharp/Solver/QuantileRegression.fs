namespace Tailspan.Stats

open System
open System.Numerics.Tensors

/// The simplex method on orthonormal columns, with ties broken by an infinitesimal second response.
type internal Simplex(q: float[][], y: float[]) =
    let n, p = y.Length, q.Length
    let basis = Array.create p -1

    let inverse =
        Array.init p (fun j -> Array.init p (fun k -> if j = k then 1.0 else 0.0))

    let r = Array.copy y
    let generator = Random 1
    let s = Array.init n (fun _ -> generator.NextDouble() - 0.5)
    let tiny = 1e-12 * (y |> Array.averageBy abs)
    let isBasic = Array.create n false
    let z = Array.zeroCreate<float> n
    let keys = Array.zeroCreate<struct (float * float)> n
    let rows = Array.zeroCreate<int> n
    let total = q |> Array.map Array.sum

    let isNegative i =
        if abs r[i] > tiny then r[i] < 0.0 else s[i] < 0.0

    let add (factor: float) (x: float[]) (target: float[]) =
        TensorPrimitives.MultiplyAdd(ReadOnlySpan x, factor, ReadOnlySpan target, Span target)

    member _.Solve(tau: float) : (float[] * float * bool) option =
        let mutable result = None
        let mutable pivots = 0

        while result.IsNone && pivots < 100 * (n + p) do
            pivots <- pivots + 1

            for i in 0 .. n - 1 do
                z[i] <-
                    if isBasic[i] then 0.0
                    elif isNegative i then tau - 1.0
                    else tau

            let g = q |> Array.map (Moments.dot z)
            let mutable best = infinity
            let mutable edge = -1
            let mutable sign = 0.0
            let mutable slope = 0.0
            let mutable unique = true

            for j in 0 .. p - 1 do
                let d = Moments.dot g inverse[j]

                for side in [| 1.0; -1.0 |] do
                    let cost =
                        -side * d
                        + (if basis[j] < 0 then 0.0
                           elif side > 0.0 then 1.0 - tau
                           else tau)

                    let flat = abs cost <= 1e-9

                    if flat then
                        unique <- false

                    let score =
                        cost / sqrt (Moments.dot inverse[j] inverse[j])
                        - (if basis[j] < 0 then 1e6 else 0.0)

                    let wanted =
                        if basis[j] < 0 then cost <= 0.0
                        elif flat then side * Moments.dot total inverse[j] < -1e-9
                        else cost < 0.0

                    if wanted && score < best then
                        best <- score
                        edge <- j
                        sign <- side
                        slope <- cost

            if edge < 0 then
                let beta = Array.zeroCreate p

                for j in 0 .. p - 1 do
                    add y[basis[j]] inverse[j] beta

                result <- Some(beta, r |> Array.sumBy (fun e -> if e < 0.0 then (tau - 1.0) * e else tau * e), unique)
            else
                Array.Clear z

                for k in 0 .. p - 1 do
                    add (sign * inverse[edge][k]) q[k] z

                let mutable count = 0

                for i in 0 .. n - 1 do
                    if not isBasic[i] && abs z[i] > 1e-10 && isNegative i = (z[i] < 0.0) then
                        keys[count] <- struct ((if abs r[i] > tiny then r[i] / z[i] else 0.0), s[i] / z[i])
                        rows[count] <- i
                        count <- count + 1

                let mutable entering = -1

                while count > 0 && (entering < 0 || slope < -1e-9) do
                    let mutable m = 0

                    for c in 1 .. count - 1 do
                        let struct (a, b) = keys[c]
                        let struct (u, v) = keys[m]

                        if a < u || (a = u && b < v) then
                            m <- c

                    entering <- rows[m]
                    slope <- slope + abs z[entering]
                    count <- count - 1
                    rows[m] <- rows[count]
                    keys[m] <- keys[count]

                if entering < 0 then
                    Array.iteri (fun k value -> inverse[edge][k] <- -value) (Array.copy inverse[edge])
                else
                    add (-r[entering] / z[entering]) z r
                    add (-s[entering] / z[entering]) z s

                    if basis[edge] >= 0 then
                        isBasic[basis[edge]] <- false

                    isBasic[entering] <- true
                    basis[edge] <- entering
                    let row = Array.init p (fun k -> q[k][entering])
                    let pivot = Moments.dot row inverse[edge]

                    for k in 0 .. p - 1 do
                        inverse[edge][k] <- inverse[edge][k] / pivot

                    for j in 0 .. p - 1 do
                        if j <> edge then
                            add (-(Moments.dot row inverse[j])) inverse[edge] inverse[j]

        result

/// Exact linear quantile regression. A design is an array of columns, and no intercept is added to it.
[<RequireQualifiedAccess>]
module QuantileRegression =
    /// The fits at several levels, in the order given.
    let fitLevels (taus: float[]) (design: float[][]) (response: float[]) : Result<QuantileFit[], FitError> =
        let n, p = response.Length, design.Length

        let notFinite =
            Array.append [| response |] design
            |> Array.indexed
            |> Array.tryPick (fun (k, column) ->
                column
                |> Array.tryFindIndex (Double.IsFinite >> not)
                |> Option.map (fun i -> FitError.NotFinite(i, k - 1)))

        if n < p then
            Error(FitError.TooFewRows(n, p))
        elif notFinite.IsSome then
            Error notFinite.Value
        else
            let q = design |> Array.map Array.copy
            let upper = Array.init p (fun _ -> Array.zeroCreate<float> p)
            let mutable collinear = -1

            for j in 0 .. p - 1 do
                for _ in 1..2 do
                    for k in 0 .. j - 1 do
                        let c = Moments.dot q[k] q[j]
                        upper[j][k] <- upper[j][k] + c
                        TensorPrimitives.MultiplyAdd(ReadOnlySpan q[k], -c, ReadOnlySpan q[j], Span q[j])

                let norm = sqrt (Moments.dot q[j] q[j])

                if collinear < 0 && norm <= 1e-11 * sqrt (Moments.dot design[j] design[j]) then
                    collinear <- j

                upper[j][j] <- norm
                TensorPrimitives.Divide(ReadOnlySpan q[j], norm, Span q[j])

            if collinear >= 0 then
                Error(FitError.CollinearColumn collinear)
            else
                let simplex = Simplex(q, response)
                let fits = Array.zeroCreate taus.Length

                for level in Array.sortBy (Array.get taus) [| 0 .. taus.Length - 1 |] do
                    fits[level] <-
                        simplex.Solve taus[level]
                        |> Option.map (fun (beta, loss, unique) ->
                            for j in p - 1 .. -1 .. 0 do
                                beta[j] <- beta[j] / upper[j][j]

                                for k in 0 .. j - 1 do
                                    beta[k] <- beta[k] - beta[j] * upper[j][k]

                            {
                                Tau = taus[level]
                                Coefficients = beta
                                Loss = loss
                                IsUnique = unique
                            })

                if Array.exists Option.isNone fits then
                    Error(FitError.PivotLimitReached(100 * (n + p)))
                else
                    Ok(Array.map Option.get fits)

    /// The fit at one level.
    let fit (tau: float) (design: float[][]) (response: float[]) : Result<QuantileFit, FitError> =
        fitLevels [| tau |] design response |> Result.map Array.head

    /// The fits on each window of rows, indexed by window and then by level.
    let fitWindows
        (taus: float[])
        (windows: Window[])
        (design: float[][])
        (response: float[])
        : Result<QuantileFit[][], WindowError> =
        let results =
            windows
            |> Array.map (fun window ->
                let cut (column: float[]) =
                    Array.sub column window.First window.Count

                fitLevels taus (Array.map cut design) (cut response))

        let failure =
            results
            |> Array.indexed
            |> Array.tryPick (function
                | index, Error error -> Some { Window = index; Error = error }
                | _ -> None)

        match failure with
        | Some error -> Error error
        | None -> Ok(results |> Array.map (Result.defaultValue [||]))
