/// Quantile regression on small whole numbers by trying every vertex, in integer arithmetic.
module Tailspan.Stats.Tests.Solver.Enumeration

open Tailspan.Stats
open Tailspan.Stats.Tests.Solver.Samples

let private determinant (columns: int64[] list) : int64 =
    match columns with
    | [ a ] -> a[0]
    | [ a; b ] -> a[0] * b[1] - a[1] * b[0]
    | [ a; b; c ] ->
        let minor (i: int) (j: int) = b[i] * c[j] - b[j] * c[i]
        a[0] * minor 1 2 - a[1] * minor 0 2 + a[2] * minor 0 1
    | _ -> invalidArg (nameof columns) "Enumeration handles one to three columns."

let private subsets (size: int) (items: int list) : int list list =
    let extend (found: int list list) (item: int) =
        found
        @ [
            for subset in found do
                if subset.Length < size then
                    item :: subset
        ]

    List.fold extend [ [] ] items
    |> List.filter (fun subset -> subset.Length = size)

/// The optimum at the level `twentieths` / 20, chosen by the solver's documented rule; None if the design is singular.
/// Each figure is one division of small integers, so equal fractions give equal floats.
let solve (twentieths: int) (sample: Sample) : QuantileFit option =
    let whole = Array.map int64<float>
    let design, response = Array.map whole sample.Design, whole sample.Response

    let vertex (rows: int list) =
        let at (column: int64[]) = [| for row in rows -> column[row] |]
        let square = design |> Array.map at |> List.ofArray
        let divisor = determinant square
        // Cramer's rule.
        let numerators =
            Array.init design.Length (fun j ->
                int64 (sign divisor) * determinant (List.updateAt j (at response) square))

        let fitted =
            Array.init response.Length (fun i ->
                Array.fold2 (fun sum b (x: int64[]) -> sum + b * x[i]) 0L numerators design)

        let loss (y: int64) (f: int64) =
            max (int64 twentieths * (y * abs divisor - f)) (int64 (twentieths - 20) * (y * abs divisor - f))

        let over (numerator: int64) = float numerator / float (abs divisor)

        let tieBreaks =
            Array.sum fitted :: [ for x in design -> Array.map2 (*) x fitted |> Array.sum ]

        if divisor = 0L then
            None
        else
            Some(
                over (Array.map2 loss response fitted |> Array.sum),
                List.map over tieBreaks,
                Array.map over numerators
            )

    match
        subsets design.Length [ 0 .. response.Length - 1 ]
        |> List.choose vertex
        |> List.sort
    with
    | [] -> None
    | (least, _, best) :: others ->
        Some
            {
                Tau = float twentieths / 20.0
                Coefficients = best
                Loss = least / 20.0
                IsUnique =
                    others
                    |> List.forall (fun (loss, _, coefficients) -> loss > least || coefficients = best)
            }
