module Tailspan.Stats.Tests.Study.ComponentTests

open Xunit
open Tailspan.Stats
open Tailspan.Stats.Tests.Study.Patterns

let private panel =
    Array.init 40 (fun j ->
        mix (
            (1.0, noise (10 + j))
            :: [ for k in 0..2 -> cos (float ((j + 1) * (k + 1))), noise k ]
        )
        |> Array.mapi (fun t value ->
            if (t * 7 + j * 13) % 23 = 0 || (j = 5 && t < 50) then
                nan
            else
                value))

[<Fact>]
let ``components of a panel with gaps equal those of the plain algorithm`` () =
    // Origin: the EM algorithm written out in NumPy, with a full singular value decomposition at every step.
    let components = PrincipalComponents.estimate 3 1e-6 100 panel

    assertClose
        1e-8
        [ 1.3786811652400113; 1.6777856137996832; 1.7120752289435028 ]
        (Array.map Array.head components.Scores)

    assertClose
        1e-8
        [ -0.15254984139543168; 1.4472789285190517; 0.028653150600455927 ]
        (Array.map Array.last components.Scores)

    assertClose 1e-10 [ 0.25708937261769427; 0.19888703224773566; 0.16154914234097023 ] components.Shares
    Assert.Equal((7, true), (components.Iterations, components.Converged))

[<Fact>]
let ``reaching the limit on iterations is reported`` () =
    Assert.False((PrincipalComponents.estimate 3 1e-6 2 panel).Converged)

[<Fact>]
let ``components do not depend on the units of the series`` () =
    let rescaled =
        panel
        |> Array.mapi (fun j column -> column |> Array.map (fun value -> pown 10.0 (j % 13 - 6) * (value + 100.0)))

    let scores columns =
        (PrincipalComponents.estimate 3 1e-6 100 columns).Scores |> Array.concat

    assertClose 1e-7 (List.ofArray (scores panel)) (scores rescaled)

[<Theory>]
[<InlineData(200, 0.0)>] // Pure noise, whose eigenvalues lie close together.
[<InlineData(200, 30.0)>] // One eigenvalue far above the rest.
[<InlineData(10, 1.0)>] // Fewer rows than the iteration carries vectors.
let ``iteration finds the leading eigenvalues of the full decomposition`` (rows: int, common: float) =
    // Origin: Math.NET's symmetric QL algorithm.
    let stream = RandomStream(1L, "eigen")
    let factor = stream.Normals rows

    let columns =
        Array.init 60 (fun _ -> factor |> Array.map (fun value -> common * value + stream.Normal()))

    let matrix =
        columns |> Array.map (fun column -> Array.map (Moments.dot column) columns)

    let values, vectors = LeadingEigen.solve 8 [||] matrix
    let expected, expectedVectors = Numerics.symmetricEigen matrix

    for k in 0..7 do
        Assert.Equal(1.0, values[k] / expected[k], 1e-9)
        Assert.Equal(1.0, abs (Moments.dot vectors[k] expectedVectors[k]), 1e-7)
