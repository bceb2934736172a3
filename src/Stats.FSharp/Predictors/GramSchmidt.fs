namespace Tailspan.Stats

open System
open System.Numerics.Tensors

/// Orthonormal bases of a few columns.
[<RequireQualifiedAccess>]
module internal GramSchmidt =
    /// target <- target + weight * source.
    let addScaledInPlace (weight: float) (source: float[]) (target: float[]) : unit =
        TensorPrimitives.MultiplyAdd(ReadOnlySpan source, weight, ReadOnlySpan target, Span target)

    /// For each column, the unit vector along its part that the columns before it do not explain;
    /// None if that part is no longer than `tolerance` times the column.
    let directions (tolerance: float) (columns: float[][]) : float[] option[] =
        let basis = ResizeArray<float[]>()

        columns
        |> Array.map (fun column ->
            let rest = Array.copy column

            // One pass loses orthogonality when a column lies near the span of the others; two are enough.
            for _ in 1..2 do
                for direction in basis do
                    addScaledInPlace -(Moments.dot direction rest) direction rest

            let length = sqrt (Moments.dot rest rest)

            if length > tolerance * sqrt (Moments.dot column column) then
                TensorPrimitives.Divide(ReadOnlySpan rest, length, Span rest)
                basis.Add rest
                Some rest
            else
                None)
