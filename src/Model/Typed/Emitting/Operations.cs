using System.Reflection;

namespace Chemotaxis.Model;

/// <summary>The method that a kernel of precision T calls for each operation.</summary>
internal static unsafe class Operations<T>
    where T : unmanaged
{
    /// <summary>A test is a vector too, with all bits set in the lanes where it holds.</summary>
    private static readonly Dictionary<Op, MethodInfo> Methods = new()
    {
        [Op.Add] = Binary(Vector.Add),
        [Op.Subtract] = Binary(Vector.Subtract),
        [Op.Multiply] = Binary(Vector.Multiply),
        [Op.Divide] = Binary(Vector.Divide),
        [Op.MultiplyAdd] = Precision<T>.IsDouble
            ? Operations<double>.Ternary(Vector.FusedMultiplyAdd)
            : Operations<float>.Ternary(Vector.FusedMultiplyAdd),
        [Op.Negate] = Unary(Vector.Negate),
        [Op.Sqrt] = Unary(Vector.SquareRoot),
        [Op.Abs] = Unary(Vector.Abs),
        [Op.Min] = Binary(Elementary.Min),
        [Op.Max] = Binary(Elementary.Max),
        [Op.Power] = Binary(Power),
        [Op.Exp] = Unary(Exp),
        [Op.Log] = Unary(Log),
        [Op.Sin] = Unary(Sin),
        [Op.Cos] = Unary(Cos),
        [Op.Tanh] = Unary(Tanh),
        [Op.Atan2] = Binary(Atan2),
        [Op.Select] = Ternary(Vector.ConditionalSelect<T>),
        [Op.Less] = Binary(Vector.LessThan<T>),
        [Op.LessOrEqual] = Binary(Vector.LessThanOrEqual<T>),
        [Op.Equal] = Binary(Vector.Equals<T>),
        [Op.And] = Binary(Vector.BitwiseAnd),
        [Op.Or] = Binary(Vector.BitwiseOr),
        [Op.Not] = Unary(Vector.OnesComplement),
    };

    public static MethodInfo MethodOf(Op op) => Methods[op];

    public static MethodInfo Binary(Func<Vector<T>, Vector<T>, Vector<T>> function) => function.Method;

    private static MethodInfo Unary(Func<Vector<T>, Vector<T>> function) => function.Method;

    private static MethodInfo Ternary(Func<Vector<T>, Vector<T>, Vector<T>, Vector<T>> function) => function.Method;

    // These have one form, in double. Floats go through it a half at a time.
    [MethodImpl(Jit.Inline)]
    private static Vector<T> Exp(Vector<T> x) => InDouble(&Elementary.Exp, x);

    [MethodImpl(Jit.Inline)]
    private static Vector<T> Log(Vector<T> x) => InDouble(&Elementary.Log, x);

    [MethodImpl(Jit.Inline)]
    private static Vector<T> Sin(Vector<T> x) => InDouble(&Elementary.Sin, x);

    [MethodImpl(Jit.Inline)]
    private static Vector<T> Cos(Vector<T> x) => InDouble(&Elementary.Cos, x);

    [MethodImpl(Jit.Inline)]
    private static Vector<T> Tanh(Vector<T> x) => InDouble(&Elementary.Tanh, x);

    [MethodImpl(Jit.Inline)]
    private static Vector<T> Power(Vector<T> a, Vector<T> b) => InDouble(&Elementary.Power, a, b);

    [MethodImpl(Jit.Inline)]
    private static Vector<T> Atan2(Vector<T> a, Vector<T> b) => InDouble(&Elementary.Atan2, a, b);

    [MethodImpl(Jit.Inline)]
    private static Vector<T> InDouble(delegate*<Wide, Wide> function, Vector<T> x)
    {
        var low = function(Precision<T>.Low(x));
        return Precision<T>.Narrow(low, Precision<T>.IsDouble ? low : function(Precision<T>.High(x)));
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<T> InDouble(delegate*<Wide, Wide, Wide> function, Vector<T> a, Vector<T> b)
    {
        var low = function(Precision<T>.Low(a), Precision<T>.Low(b));
        var high = Precision<T>.IsDouble ? low : function(Precision<T>.High(a), Precision<T>.High(b));
        return Precision<T>.Narrow(low, high);
    }
}
