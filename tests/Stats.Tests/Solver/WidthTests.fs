/// The whole solver compiled for each register width. A width that the processor lacks runs in software.
module Tailspan.Stats.Tests.Solver.WidthTests

open Xunit
open Tailspan.Stats
open Tailspan.Stats.Solver
open Tailspan.Stats.Tests.Solver.Samples

let private run (bits: int) (taus: float[]) (windows: Window[]) (sample: Sample) =
    match bits with
    | 128 -> Sweep<Lanes128>.Run(taus, windows, sample.Design, sample.Response, 10_000)
    | 256 -> Sweep<Lanes256>.Run(taus, windows, sample.Design, sample.Response, 10_000)
    | _ -> Sweep<Lanes512>.Run(taus, windows, sample.Design, sample.Response, 10_000)
    |> orFail

[<Theory>]
[<InlineData 128>]
[<InlineData 256>]
[<InlineData 512>]
let ``each width finds the optimum`` (bits: int) =
    for columns in [ 1; 2; 7; 9; 16; 23; 33; 56 ] do
        let sample = continuous columns 330 columns
        let windows = [| for first in 0..2 -> { First = first; Count = 250 + columns } |]
        let taus = [| 0.02; 0.03; 0.04; 0.5; 0.51; 0.9 |]

        for window, fits in Array.zip windows (run bits taus windows sample) do
            Array.iter (assertOptimal (within window sample)) fits

[<Theory>]
[<InlineData 128>]
[<InlineData 256>]
[<InlineData 512>]
let ``each width matches enumeration on tied data`` (bits: int) =
    for seed in 1..20 do
        let sample = tied seed 20 2 3
        let actual = run bits [| 0.25; 0.5 |] [| { First = 0; Count = 20 } |] sample
        Array.iter2 (fun level -> assertSameFit (Enumeration.solve level sample).Value) [| 5; 10 |] actual[0]
