namespace Tailspan.Stats

open System
open System.Numerics.Tensors

/// Orthonormal columns that span some others: Columns * Upper gives those back.
type internal Basis =
    {
        Columns: float[][]
        /// Upper[j][k] is the coordinate of the original column j along basis column k.
        Upper: float[][]
    }

/// Tests work on orthonormal columns, because cross products would square the condition of near-collinear predictors.
[<RequireQualifiedAccess>]
module internal Basis =
    let addTo (target: float[]) (factor: float) (values: float[]) : unit =
        TensorPrimitives.MultiplyAdd(ReadOnlySpan values, factor, ReadOnlySpan target, Span target)

    /// The sum of the columns, each times its weight.
    let combine (columns: float[][]) (weights: float[]) : float[] =
        let total = Array.zeroCreate columns[0].Length
        Array.iter2 (addTo total) weights columns
        total

    /// Gram-Schmidt, run twice; or the index of the first column that the earlier ones span.
    let tryOf (columns: float[][]) : Result<Basis, int> =
        let basis = Array.map Array.copy columns
        let upper = columns |> Array.map (fun _ -> Array.zeroCreate<float> columns.Length)

        let isIndependent (index: int) =
            let column = basis[index]
            let before = sqrt (Moments.dot column column)

            for _ in 1..2 do
                for earlier in 0 .. index - 1 do
                    let coordinate = Moments.dot basis[earlier] column
                    upper[index][earlier] <- upper[index][earlier] + coordinate
                    addTo column -coordinate basis[earlier]

            let after = sqrt (Moments.dot column column)
            upper[index][index] <- after
            TensorPrimitives.Divide(ReadOnlySpan column, after, Span column)
            after > 1e-13 * before

        match Seq.tryFind (isIndependent >> not) (seq { 0 .. columns.Length - 1 }) with
        | Some index -> Error index
        | None -> Ok { Columns = basis; Upper = upper }

    let coordinates (basis: float[][]) (values: float[]) : float[] = basis |> Array.map (Moments.dot values)

    /// What orthonormal columns leave of the values.
    let residual (basis: float[][]) (values: float[]) : float[] =
        let rest = Array.copy values
        addTo rest -1.0 (combine basis (coordinates basis values))
        rest

    /// The symmetric square root of a symmetric matrix whose eigenvalues are first raised to a floor.
    let squareRoot (floor: float) (matrix: float[][]) : float[][] =
        if matrix.Length = 1 then
            [| [| sqrt (max floor matrix.[0].[0]) |] |]
        else
            let values, vectors = Numerics.symmetricEigen matrix

            Array.init matrix.Length (fun column ->
                Array.map2 (fun value (vector: float[]) -> sqrt (max floor value) * vector[column]) values vectors
                |> combine vectors)
