module Tailspan.Stats.Tests.FoundationTests

open System
open System.Threading
open Xunit
open Tailspan.Stats

[<Fact>]
let ``a seed and a label fix the stream`` () =
    // Origin: xoshiro256** written out in Python from its published definition, seeded by hashlib.sha256.
    let stream = RandomStream(1L, "density/0")
    let expected = [| 0.35618639768595706; 0.6364096115916577; 0.2033664795577227 |]
    Assert.Equal<float>(expected, Array.init 3 (fun _ -> stream.Uniform()))

[<Fact>]
let ``normal draws have the normal's mean, spread and tail`` () =
    // Origin: the standard normal's 0, 1 and 1% quantile; each bound is four standard errors at 100,000 draws.
    let draws = RandomStream(1L, "normal").Normals 100_000
    Assert.InRange(Moments.mean draws, -0.013, 0.013)
    Assert.InRange(Moments.standardDeviation draws, 0.991, 1.009)
    Assert.InRange(Moments.quantile 0.01 draws, -2.326 - 0.048, -2.326 + 0.048)

[<Fact>]
let ``workers keep the order of jobs and report the lowest failure`` () =
    let workers = Workers(4, CancellationToken.None)
    Assert.Equal<int>([| 0..99 |], workers.Map(100, (fun index -> index)))

    let failing index =
        if index >= 40 then invalidOp (string<int> index) else index

    let error =
        Assert.Throws<InvalidOperationException>(fun () -> workers.Map(100, failing) |> ignore<int[]>)

    Assert.Equal("40", error.Message)
