[<FsCheck.Xunit.Properties(Replay = "(1,3)", MaxTest = 150, EndSize = 1000, QuietOnSuccess = true)>]
module Tailspan.Stats.Tests.Solver.PropertyTests

open System.Buffers
open System.Threading
open Xunit
open FsCheck
open FsCheck.Xunit
open Tailspan.Stats
open Tailspan.Stats.Tests.Solver.Samples

/// From square problems to tall ones, with every remainder of the register blocks.
let private shaped (seed: int) (extraRows: int) (columns: int) =
    let size = 1 + columns % 40
    continuous seed (size + extraRows) size

let private level (percent: int) = percentiles[percent % 99]

[<Property>]
let ``a fit meets the conditions for an optimum``
    (seed: int, NonNegativeInt rows, NonNegativeInt columns, NonNegativeInt percent)
    =
    let sample = shaped seed rows columns
    assertOptimal sample (fit (level percent) sample)

[<Property(MaxTest = 400)>]
let ``small tied problems match enumeration in loss, choice of fit and uniqueness``
    (seed: int, NonNegativeInt rows, NonNegativeInt columns, hasIntercept: bool)
    =
    let size = 1 + columns % 3
    let full = tied seed (size + rows % 9) (size + 1) (2 + rows % 4)
    let centred = full.Design[1..] |> Array.map (Array.map (fun x -> x - 1.0))

    let sample =
        { full with
            Design = if hasIntercept then full.Design[.. size - 1] else centred
        }

    for twentieths in [ 1; 5; 10; 12 ] do
        match
            Enumeration.solve twentieths sample,
            QuantileRegression.fit (float twentieths / 20.0) sample.Design sample.Response
        with
        | Some expected, Ok actual -> assertSameFit expected actual
        | None, Error(FitError.CollinearColumn _) -> ()
        | expected, actual -> Assert.Fail $"Expected %A{expected}, got %A{actual}"

[<Property>]
let ``a fit follows a scaling of the response and a shift along the design``
    (seed: int, NonNegativeInt rows, NonNegativeInt columns, NonNegativeInt percent)
    =
    let sample = shaped seed rows columns
    let shift = RandomStream(int64 seed, "shift").Normals sample.Design.Length
    let original = fit (level percent) sample

    let moved =
        { sample with
            Response = residuals shift sample |> Array.map ((*) 7.0)
        }

    let coefficients = Array.map2 (fun b s -> 7.0 * (b - s)) original.Coefficients shift

    assertSameFit
        { original with
            Coefficients = coefficients
            Loss = 7.0 * original.Loss
        }
        (fit original.Tau moved)

[<Property>]
let ``negating the response mirrors the level``
    (seed: int, NonNegativeInt rows, NonNegativeInt columns, NonNegativeInt percent)
    =
    let sample = shaped seed rows columns
    let original = fit (level percent) sample

    let mirrored =
        fit
            (1.0 - original.Tau)
            { sample with
                Response = Array.map (~-) sample.Response
            }

    assertNear 1e-10 original.Loss mirrored.Loss
    Assert.Equal(original.IsUnique, mirrored.IsUnique)

    if original.IsUnique then
        Array.iter2 (assertNear 1e-9) original.Coefficients (Array.map (~-) mirrored.Coefficients)

[<Property>]
let ``recombining the columns and reversing the rows leaves the residuals alone``
    (seed: int, NonNegativeInt rows, NonNegativeInt columns, NonNegativeInt percent)
    =
    let sample = shaped seed rows columns

    let sums =
        sample.Design |> Array.scanBack (Array.map2 (+))
        <| Array.zeroCreate sample.Response.Length

    let mixed =
        {
            Design = sums[.. sums.Length - 2] |> Array.map Array.rev
            Response = Array.rev sample.Response
        }

    let errors (data: Sample) =
        residuals (fit (level percent) data).Coefficients data

    Array.iter2 (assertNear 1e-8) (errors sample) (Array.rev (errors mixed))

[<Property(MaxTest = 40)>]
let ``levels fitted together, in any order, equal levels fitted alone``
    (seed: int, NonNegativeInt rows, NonNegativeInt columns, isTied: bool)
    =
    let sample =
        if isTied then
            tied seed (40 + rows) (1 + columns % 8) 3
        else
            shaped seed (rows / 2) (columns % 20)

    let taus =
        Array.append percentiles [| 0.5 |]
        |> Array.randomShuffleWith (System.Random seed)

    Array.iter2 (fun tau -> assertSameFit (fit tau sample)) taus (fitLevels taus sample)

[<Fact>]
let ``the bits depend on neither the thread nor what its pooled memory held`` () =
    let run (index: int) =
        for power in 8..17 do
            let dirty = ArrayPool<float>.Shared.Rent(1 <<< power)
            System.Array.Fill(dirty, (if index % 2 = 0 then nan else 1e300))
            ArrayPool<float>.Shared.Return dirty

        let windows = [| for last in 198..201 -> { First = 0; Count = last } |]

        [|
            for sample in [ continuous 1 201 13; tied 1 201 3 3 ] -> fitWindows percentiles windows sample
        |]

    let expected = run 1
    Assert.All(Workers(4, CancellationToken.None).Map(8, run), (fun actual -> Assert.True((expected = actual))))
