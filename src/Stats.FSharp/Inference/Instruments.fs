namespace Tailspan.Stats

/// Series that follow the predictors, but are not so persistent.
[<RequireQualifiedAccess>]
module internal Instruments =
    /// z_t = root z_{t-1} + (x_t - x_{t-1}), from a first value (Phillips and Magdalinos, 2009).
    let ivx (root: float) (first: float) (predictor: float[]) : float[] =
        let instrument = Array.create predictor.Length first

        for row in 1 .. predictor.Length - 1 do
            instrument[row] <- root * instrument[row - 1] + (predictor[row] - predictor[row - 1])

        instrument

    /// In each part, with m its mean and zbar the overall mean, z_t - zbar (m'z_t) / (m'm). The result sums to zero.
    let split (firstPart: int) (instruments: float[][]) : float[][] =
        let overall = Array.map Moments.mean instruments

        let adjust (part: float[][]) =
            let means = Array.map Moments.mean part
            let along = Basis.combine part means
            let size = Moments.dot means means

            if size = 0.0 then
                raise (UntestableException(TestError.NoInstrument 0))

            Array.iter2 (fun column mean -> Basis.addTo column (-mean / size) along) part overall
            part

        Array.map2
            Array.append
            (adjust (instruments |> Array.map (fun column -> column[.. firstPart - 1])))
            (adjust (instruments |> Array.map (fun column -> column[firstPart..])))

    /// x / sqrt(1 + x^2): close to the sign of a persistent predictor, and close to a stationary one itself.
    let bounded (predictor: float[]) : float[] =
        predictor |> Array.map (fun value -> value / System.Double.Hypot(1.0, value))

    /// Cai, Chen and Liao's: the bounded predictor, plus the predictor's projection on an independent random walk.
    let randomWalk (stream: RandomStream) (predictor: float[]) : float[] =
        let walk = stream.Normals predictor.Length |> Array.scan (+) 0.0 |> Array.tail
        let centred = Moments.centre walk
        let instrument = bounded predictor
        Basis.addTo instrument (Moments.dot centred predictor / Moments.dot centred centred) walk
        instrument

    /// For each row, the residual of a predictor's AR(1) without intercept in the next period; zero if that is unknown.
    let shocks (sample: PredictiveSample) (index: int) : float[] =
        let predictor = sample.Predictors[index]

        let next =
            Array.init predictor.Length (fun row ->
                if row = predictor.Length - 1 then
                    Array.tryItem index sample.Next |> Option.defaultValue nan
                elif sample.Periods[row + 1] = sample.Periods[row] + 1 then
                    predictor[row + 1]
                else
                    nan)

        let whereKnown (values: float[]) =
            Array.map2 (fun value after -> if System.Double.IsNaN after then 0.0 else value) values next

        let before, residuals = whereKnown predictor, whereKnown next
        let size = Moments.dot before before

        if size > 0.0 then
            Basis.addTo residuals (-(Moments.dot before residuals) / size) before

        residuals

    /// An orthonormal basis Q of the instruments, and the inverse of Q'X.
    let project (instruments: float[][]) (predictors: float[][]) : float[][] * float[][] =
        match Basis.tryOf instruments with
        | Error index -> raise (UntestableException(TestError.NoInstrument index))
        | Ok basis ->
            match Numerics.tryInverse (predictors |> Array.map (Basis.coordinates basis.Columns)) with
            | Some inverse -> basis.Columns, inverse
            | None -> raise (UntestableException(TestError.NoInstrument 0))
