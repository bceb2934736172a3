namespace Tailspan.Stats.Solver

// Static abstract members let each kernel be written once and compiled for each width, with no dispatch left.
#nowarn "3535"

open System.Runtime.CompilerServices
open System.Runtime.Intrinsics

/// A vector register of doubles.
type internal ILanes<'Lanes when 'Lanes :> ILanes<'Lanes>> =
    static abstract Width: int
    static abstract All: value: float -> 'Lanes
    static abstract Load: address: nativeptr<float> -> 'Lanes
    static abstract Store: values: 'Lanes * address: nativeptr<float> -> unit
    static abstract Add: 'Lanes * 'Lanes -> 'Lanes
    static abstract Subtract: 'Lanes * 'Lanes -> 'Lanes
    static abstract Multiply: 'Lanes * 'Lanes -> 'Lanes
    static abstract Divide: 'Lanes * 'Lanes -> 'Lanes
    /// a * b + c, with one rounding where the processor can.
    static abstract MultiplyAdd: a: 'Lanes * b: 'Lanes * c: 'Lanes -> 'Lanes
    static abstract Abs: 'Lanes -> 'Lanes
    static abstract Min: 'Lanes * 'Lanes -> 'Lanes
    static abstract Max: 'Lanes * 'Lanes -> 'Lanes
    /// `value` in the lanes where a < b, and zero in the others.
    static abstract WhereLess: a: 'Lanes * b: 'Lanes * value: 'Lanes -> 'Lanes
    /// Bit k is set if a < b in lane k.
    static abstract LessBits: a: 'Lanes * b: 'Lanes -> uint32
    static abstract Sum: 'Lanes -> float
    static abstract Largest: 'Lanes -> float

/// Finds the largest lane by folding a register in half.
module private Halves =
    let inline fold512 (a: Vector512<float>) =
        Vector256.MaxNative(a.GetLower(), a.GetUpper())

    let inline fold256 (a: Vector256<float>) =
        Vector128.MaxNative(a.GetLower(), a.GetUpper())

    let inline largest128 (a: Vector128<float>) =
        Vector128.MaxNative(a, Vector128.Create(a.GetElement 1)).ToScalar()

/// Two doubles: SSE2 or Arm NEON.
[<Struct; NoEquality; NoComparison>]
type internal Lanes128 =
    val Values: Vector128<float>
    new(values) = { Values = values }

    interface ILanes<Lanes128> with
        static member Width = 2
        static member All value = Lanes128(Vector128.Create value)
        static member Load address = Lanes128(Vector128.Load address)
        static member Store(a, address) = Vector128.Store(a.Values, address)
        static member Add(a, b) = Lanes128(a.Values + b.Values)
        static member Subtract(a, b) = Lanes128(a.Values - b.Values)
        static member Multiply(a, b) = Lanes128(a.Values * b.Values)
        static member Divide(a, b) = Lanes128(a.Values / b.Values)
        static member Abs a = Lanes128(Vector128.Abs a.Values)
        static member Sum a = Vector128.Sum a.Values

        static member Min(a, b) =
            Lanes128(Vector128.MinNative(a.Values, b.Values))

        static member Max(a, b) =
            Lanes128(Vector128.MaxNative(a.Values, b.Values))

        static member MultiplyAdd(a, b, c) =
            Lanes128(Vector128.MultiplyAddEstimate(a.Values, b.Values, c.Values))

        static member WhereLess(a, b, value) =
            Lanes128(
                Vector128.ConditionalSelect(Vector128.LessThan(a.Values, b.Values), value.Values, Vector128<float>.Zero)
            )

        static member LessBits(a, b) =
            uint32 (Vector128.ExtractMostSignificantBits(Vector128.LessThan(a.Values, b.Values)))

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member Largest a = Halves.largest128 a.Values

/// Four doubles: AVX2.
[<Struct; NoEquality; NoComparison>]
type internal Lanes256 =
    val Values: Vector256<float>
    new(values) = { Values = values }

    interface ILanes<Lanes256> with
        static member Width = 4
        static member All value = Lanes256(Vector256.Create value)
        static member Load address = Lanes256(Vector256.Load address)
        static member Store(a, address) = Vector256.Store(a.Values, address)
        static member Add(a, b) = Lanes256(a.Values + b.Values)
        static member Subtract(a, b) = Lanes256(a.Values - b.Values)
        static member Multiply(a, b) = Lanes256(a.Values * b.Values)
        static member Divide(a, b) = Lanes256(a.Values / b.Values)
        static member Abs a = Lanes256(Vector256.Abs a.Values)
        static member Sum a = Vector256.Sum a.Values

        static member Min(a, b) =
            Lanes256(Vector256.MinNative(a.Values, b.Values))

        static member Max(a, b) =
            Lanes256(Vector256.MaxNative(a.Values, b.Values))

        static member MultiplyAdd(a, b, c) =
            Lanes256(Vector256.MultiplyAddEstimate(a.Values, b.Values, c.Values))

        static member WhereLess(a, b, value) =
            Lanes256(
                Vector256.ConditionalSelect(Vector256.LessThan(a.Values, b.Values), value.Values, Vector256<float>.Zero)
            )

        static member LessBits(a, b) =
            uint32 (Vector256.ExtractMostSignificantBits(Vector256.LessThan(a.Values, b.Values)))

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member Largest a =
            Halves.largest128 (Halves.fold256 a.Values)

/// Eight doubles: AVX-512.
[<Struct; NoEquality; NoComparison>]
type internal Lanes512 =
    val Values: Vector512<float>
    new(values) = { Values = values }

    interface ILanes<Lanes512> with
        static member Width = 8
        static member All value = Lanes512(Vector512.Create value)
        static member Load address = Lanes512(Vector512.Load address)
        static member Store(a, address) = Vector512.Store(a.Values, address)
        static member Add(a, b) = Lanes512(a.Values + b.Values)
        static member Subtract(a, b) = Lanes512(a.Values - b.Values)
        static member Multiply(a, b) = Lanes512(a.Values * b.Values)
        static member Divide(a, b) = Lanes512(a.Values / b.Values)
        static member Abs a = Lanes512(Vector512.Abs a.Values)
        static member Sum a = Vector512.Sum a.Values

        static member Min(a, b) =
            Lanes512(Vector512.MinNative(a.Values, b.Values))

        static member Max(a, b) =
            Lanes512(Vector512.MaxNative(a.Values, b.Values))

        static member MultiplyAdd(a, b, c) =
            Lanes512(Vector512.MultiplyAddEstimate(a.Values, b.Values, c.Values))

        static member WhereLess(a, b, value) =
            Lanes512(
                Vector512.ConditionalSelect(Vector512.LessThan(a.Values, b.Values), value.Values, Vector512<float>.Zero)
            )

        static member LessBits(a, b) =
            uint32 (Vector512.ExtractMostSignificantBits(Vector512.LessThan(a.Values, b.Values)))

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member Largest a =
            Halves.largest128 (Halves.fold256 (Halves.fold512 a.Values))
