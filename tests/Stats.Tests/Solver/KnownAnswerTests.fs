module Tailspan.Stats.Tests.Solver.KnownAnswerTests

open System
open Xunit
open Tailspan.Stats
open Tailspan.Stats.Solver
open Tailspan.Stats.Tests.Solver.Samples

let private line (x: float[]) (y: float[]) =
    {
        Design = Design.withIntercept [| x |] x.Length
        Response = y
    }

let private alone (y: float[]) =
    {
        Design = Design.withIntercept [||] y.Length
        Response = y
    }

let private seven = line [| 1.0 .. 7.0 |] [| 2.0; 1.0; 4.0; 3.0; 7.0; 5.0; 12.0 |]

let private assertError (expected: FitError) (design: float[][]) (response: float[]) =
    Assert.Equal(Error expected, QuantileRegression.fit 0.5 design response)

// Origin: enumeration of the 21 lines through two of the points.
[<Theory>]
[<InlineData(0.01, -3, 3, 0.13)>]
[<InlineData(0.25, -3, 3, 3.25)>]
[<InlineData(0.50, -1.5, 4.5, 5.25)>]
[<InlineData(0.75, 1, 5, 3.75)>]
[<InlineData(0.99, 1, 5, 0.15)>]
let ``seven points give the enumerated line`` (tau: float, interceptThirds: float, slopeThirds: float, loss: float) =
    let expected =
        {
            Tau = tau
            Coefficients = [| interceptThirds / 3.0; slopeThirds / 3.0 |]
            Loss = loss
            IsUnique = true
        }

    let actual = fit tau seven
    assertSameFit expected actual
    Array.iter2 (assertNear 1e-14) expected.Coefficients actual.Coefficients

[<Fact>]
let ``levels next to 0 and 1 give the lines under and over all the points`` () =
    // Origin: as above; the fit does not change below a level of 1/7 or above 6/7.
    let fits = fitLevels [| 1e-300; 1.0 - 1e-16 |] seven
    Array.iter2 (assertNear 1e-14) [| -1.0; 1.0; 1.0 / 3.0; 5.0 / 3.0 |] (Array.collect _.Coefficients fits)

[<Fact>]
let ``a fit that reaches the pivot limit is a named failure`` () =
    let capped =
        Sweep<Lanes128>.Run([| 0.5 |], [| { First = 0; Count = 7 } |], seven.Design, seven.Response, 1)

    Assert.Equal(
        Error
            {
                Window = 0
                Error = FitError.PivotLimitReached 1
            },
        capped
    )

[<Fact>]
let ``the median of four values is the lower of the middle two and is not unique`` () =
    // Origin: every value in [2, 3] has loss 2.
    assertSameFit
        {
            Tau = 0.5
            Coefficients = [| 2.0 |]
            Loss = 2.0
            IsUnique = false
        }
        (fit 0.5 (alone [| 1.0 .. 4.0 |]))

[<Fact>]
let ``a median between two equal values is unique`` () =
    Assert.True((fit 0.5 (alone [| 1.0; 2.0; 2.0; 3.0 |])).IsUnique)

[<Theory>]
[<InlineData 1>]
[<InlineData 100>]
[<InlineData 516>]
[<InlineData 5000>]
let ``an intercept alone gives exactly the order statistic`` (rows: int) =
    // Origin: the type 1 sample quantile is the value of rank ceiling(n tau).
    let y = RandomStream(1L, "order").Normals rows
    let sorted = Array.sort y
    let expected = Array.init 99 (fun i -> sorted[(rows * (i + 1) + 99) / 100 - 1])
    let fits = fitLevels percentiles (alone y)
    Assert.Equal<float>(expected, fits |> Array.collect _.Coefficients)
    Assert.Equal<bool>(Array.init 99 (fun i -> rows * (i + 1) % 100 <> 0), fits |> Array.map _.IsUnique)

[<Fact>]
let ``nine tied points and a thousand resamples of them match enumeration`` () =
    let nine = line [| 0; 0; 0; 1; 1; 1; 2; 2; 2 |] [| 0; 0; 0; 0; 0; 1; 0; 1; 1 |]

    assertSameFit
        {
            Tau = 0.5
            Coefficients = [| 0.0; 0.5 |]
            Loss = 1.25
            IsUnique = true
        }
        (fit 0.5 nine)

    let stream = RandomStream(1L, "resample")
    let resamples = List.init 1000 (fun _ -> Array.init 9 (fun _ -> stream.Below 9))

    // The last has one value of x, which chance would give only once in some 6,500 resamples.
    for rows in resamples @ [ Array.init 9 (fun i -> i % 3) ] do
        let resample = pick rows nine

        match Enumeration.solve 10 resample with
        | Some expected -> assertSameFit expected (fit 0.5 resample)
        | None -> assertError (FitError.CollinearColumn 1) resample.Design resample.Response

[<Fact>]
let ``lines that cross are returned as they are`` () =
    // Origin: the lines through the lowest and through the highest point of each of the two groups.
    let fits =
        fitLevels [| 0.1; 0.9 |] (line [| 0; 0; 0; 1; 1; 1 |] [| -2; 0; 2; -1; 0; 1 |])

    Array.iter2 (assertNear 1e-14) [| -2.0; 1.0; 2.0; -1.0 |] (Array.collect _.Coefficients fits)

[<Fact>]
let ``a multiple of an earlier column is named`` () =
    let design =
        Array.append seven.Design [| Array.map ((*) 2.0) seven.Design[1]; seven.Response |]

    assertError (FitError.CollinearColumn 2) design seven.Response

[<Fact>]
let ``a column of zeros is named`` () =
    assertError (FitError.CollinearColumn 0) [| Array.zeroCreate 7 |] seven.Response

[<Theory>]
[<InlineData 0>]
[<InlineData 1>]
let ``too few rows are refused`` (rows: int) =
    let short = within { First = 0; Count = rows } seven
    assertError (FitError.TooFewRows(rows, 2)) short.Design short.Response

[<Theory>]
[<InlineData(Double.NaN)>]
[<InlineData(Double.NegativeInfinity)>]
let ``a value that is not finite is located`` (value: float) =
    assertError (FitError.NotFinite(4, -1)) seven.Design (Array.updateAt 4 value seven.Response)
    assertError (FitError.NotFinite(6, 1)) [| seven.Design[0]; Array.updateAt 6 value seven.Design[1] |] seven.Response

[<Fact>]
let ``a caller's mistake is an exception that says what is wrong`` () =
    let assertRefused (words: string) taus window design =
        let call () =
            QuantileRegression.fitWindows taus [| window |] design seven.Response
            |> ignore<Result<QuantileFit[][], WindowError>>

        Assert.Contains(words, Assert.Throws<ArgumentException>(call).Message)

    let whole = { First = 0; Count = 7 }

    for tau in [ 0.0; 1.0; nan ] do
        assertRefused "strictly between 0 and 1" [| tau |] whole seven.Design

    assertRefused "no columns" [| 0.5 |] whole [||]
    assertRefused "A column has 6 rows" [| 0.5 |] whole [| Array.create 6 1.0 |]
    assertRefused "does not lie within 7 rows" [| 0.5 |] { whole with First = 1 } seven.Design
    assertRefused "does not lie within 7 rows" [| 0.5 |] { whole with First = -1 } seven.Design
