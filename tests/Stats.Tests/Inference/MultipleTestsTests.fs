/// Expected values are those of R's p.adjust(c(0.04, 0.001, NA, 0.03, 0.5, 0.012), method).
module Tailspan.Stats.Tests.Inference.MultipleTestsTests

open Xunit
open Tailspan.Stats
open Simulated

let private pValues = [| 0.04; 0.001; nan; 0.03; 0.5; 0.012 |]

[<Fact>]
let ``Holm's adjustment matches R`` () =
    assertClose 1e-14 [| 0.09; 0.005; nan; 0.09; 0.5; 0.048 |] (MultipleTests.holm pValues)

[<Fact>]
let ``Benjamini and Hochberg's adjustment matches R`` () =
    assertClose 1e-14 [| 0.05; 0.005; nan; 0.05; 0.5; 0.03 |] (MultipleTests.falseDiscovery pValues)

[<Fact>]
let ``Simes's p-value is the least of those, and equal p-values cost nothing`` () =
    assertClose
        1e-14
        [| 0.005; 0.2; nan |]
        (Array.map MultipleTests.simes [| pValues; Array.create 99 0.2; [| nan |] |])
