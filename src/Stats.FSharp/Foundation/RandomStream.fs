namespace Tailspan.Stats

open System
open System.Buffers.Binary
open System.Numerics
open System.Security.Cryptography
open System.Text

/// A named stream of random numbers: xoshiro256** (Blackman and Vigna, 2021), whose state is the SHA-256 of
/// "seed/label". The algorithm is fixed, so a seed and a label give the same numbers in every release.
/// A stream belongs to one thread.
[<Sealed>]
type RandomStream(seed: int64, label: string) =
    let digest =
        SHA256.HashData(Encoding.UTF8.GetBytes(FormattableString.Invariant $"{seed}/{label}"))

    let word (index: int) =
        BinaryPrimitives.ReadUInt64LittleEndian(ReadOnlySpan(digest, 8 * index, 8))

    let mutable s0 = word 0
    let mutable s1 = word 1
    let mutable s2 = word 2
    let mutable s3 = word 3
    let mutable spareNormal = nan

    let next () =
        let result = BitOperations.RotateLeft(s1 * 5UL, 7) * 9UL
        let shifted = s1 <<< 17
        s2 <- s2 ^^^ s0
        s3 <- s3 ^^^ s1
        s1 <- s1 ^^^ s2
        s0 <- s0 ^^^ s3
        s2 <- s2 ^^^ shifted
        s3 <- BitOperations.RotateLeft(s3, 45)
        result

    /// Uniform on the open interval (0, 1).
    member _.Uniform() : float =
        (float (int64 (next () >>> 12)) + 0.5) / 4503599627370496.0

    /// Uniform on 0 .. bound - 1.
    member this.Below(bound: int) : int = int (this.Uniform() * float bound)

    /// Standard exponential.
    member this.Exponential() : float = -log(this.Uniform())

    /// Standard normal, by Marsaglia's polar method.
    member this.Normal() : float =
        if Double.IsNaN spareNormal then
            let mutable u = 0.0
            let mutable v = 0.0
            let mutable square = 1.0

            while square >= 1.0 do
                u <- 2.0 * this.Uniform() - 1.0
                v <- 2.0 * this.Uniform() - 1.0
                square <- u * u + v * v

            let scale = sqrt (-2.0 * log square / square)
            spareNormal <- v * scale
            u * scale
        else
            let spare = spareNormal
            spareNormal <- nan
            spare

    /// The next `count` standard normals.
    member this.Normals(count: int) : float[] =
        Array.init count (fun _ -> this.Normal())
