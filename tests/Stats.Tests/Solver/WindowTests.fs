module Tailspan.Stats.Tests.Solver.WindowTests

open Xunit
open Tailspan.Stats
open Tailspan.Stats.Tests.Solver.Samples

let private taus = [| 0.9; 0.05; 0.5; 0.25 |]
let private expanding = [| for count in 60..200 -> { First = 0; Count = count } |]
let private rolling = [| for first in 0..140 -> { First = first; Count = 60 } |]

let private irregular =
    Array.concat
        [
            Array.rev expanding[..20]
            rolling |> Array.filter (fun w -> w.First % 3 = 0)
            [| rolling[5]; rolling[5]; expanding[5] |]
        ]

[<Theory>]
[<InlineData(1, false)>]
[<InlineData(2, false)>]
[<InlineData(6, false)>]
[<InlineData(11, false)>]
[<InlineData(1, true)>]
[<InlineData(4, true)>]
let ``each window's fit equals the fit of its rows alone`` (columns: int, isTied: bool) =
    let sample =
        if isTied then
            tied 1 200 columns 3
        else
            continuous 1 200 columns

    for windows in [ expanding; rolling; irregular ] do
        for window, fits in Array.zip windows (fitWindows taus windows sample) do
            Array.iter2 (fun tau -> assertSameFit (fit tau (within window sample))) taus fits

[<Fact>]
let ``later rows do not move a single bit of an earlier window's fit`` () =
    let sample, other = continuous 1 200 4, continuous 2 200 4

    let splice (early: float[]) (late: float[]) =
        Array.append early[..69] (Array.map ((*) 1e6) late[70..])

    let changed =
        {
            Design = Array.map2 splice sample.Design other.Design
            Response = splice sample.Response other.Response
        }

    for windows in [ expanding; rolling; irregular ] do
        for window, before, after in
            Array.zip3 windows (fitWindows taus windows sample) (fitWindows taus windows changed) do
            Assert.Equal(window.First + window.Count <= 70, (before = after))

[<Fact>]
let ``data that end sooner give the same bits for the windows they hold`` () =
    let sample = continuous 1 200 4
    let short = fitWindows taus expanding[..40] (within expanding[40] sample)
    Assert.True(((fitWindows taus expanding sample)[..40] = short))

[<Theory>]
[<InlineData 0>]
[<InlineData 90>]
let ``the first window in which a predictor is constant is named`` (start: int) =
    let sample = continuous 1 200 3
    sample.Design[2][start .. start + 69] <- Array.create 70 0.25

    let expected =
        Error
            {
                Window = start
                Error = FitError.CollinearColumn 2
            }

    Assert.Equal(expected, QuantileRegression.fitWindows taus rolling sample.Design sample.Response)

[<Fact>]
let ``a missing value matters only to the windows that hold it`` () =
    let sample = continuous 1 200 3
    sample.Design[1][100] <- nan
    Assert.Equal(41, (fitWindows taus rolling[..40] sample).Length)

    let expected =
        Error
            {
                Window = 41
                Error = FitError.NotFinite(100, 1)
            }

    Assert.Equal(expected, QuantileRegression.fitWindows taus rolling sample.Design sample.Response)

[<Fact>]
let ``no windows or no levels give no fits`` () =
    let sample = continuous 1 200 3
    Assert.Empty(fitWindows taus [||] sample)
    Assert.Empty(fitLevels [||] sample)
