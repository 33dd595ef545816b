using System.Reflection;
using System.Reflection.Emit;

namespace Chemotaxis.Model;

/// <summary>An address in a kernel: a pointer in a local variable, and so many bytes beyond it.</summary>
internal readonly record struct KernelAddress(LocalBuilder Pointer, int Bytes = 0);

/// <summary>
/// Writes a kernel's method: pointers, loads, stores and loops. The runtime compiles it like any other.
/// </summary>
internal sealed class IlWriter
{
    public static readonly int VectorBytes = Unsafe.SizeOf<Wide>();

    private readonly DynamicMethod method;

    public IlWriter(string name)
    {
        method = new(
            name,
            null,
            [typeof(KernelArguments).MakePointerType()],
            typeof(IlWriter).Module,
            skipVisibility: true
        )
        {
            InitLocals = false,
        };
        Il = method.GetILGenerator();
    }

    public ILGenerator Il { get; }

    /// <summary>Takes the value on the stack into a new local variable.</summary>
    public LocalBuilder Keep<T>()
    {
        var local = Il.DeclareLocal(typeof(T));
        Il.Emit(OpCodes.Stloc, local);
        return local;
    }

    public LocalBuilder Argument(string field)
    {
        Il.Emit(OpCodes.Ldarg_0);
        Il.Emit(OpCodes.Ldfld, typeof(KernelArguments).GetField(field) ?? throw new MissingFieldException(field));
        return Keep<nint>();
    }

    /// <summary>A new pointer: start + count × bytesEach.</summary>
    public LocalBuilder Offset(LocalBuilder start, LocalBuilder count, int bytesEach)
    {
        Push(start);
        Push(count);
        PushSize(bytesEach);
        Il.Emit(OpCodes.Mul);
        Il.Emit(OpCodes.Add);
        return Keep<nint>();
    }

    public LocalBuilder Size(int value)
    {
        PushSize(value);
        return Keep<nint>();
    }

    public LocalBuilder Quotient(LocalBuilder size, int divisor)
    {
        Push(size);
        PushSize(divisor);
        Il.Emit(OpCodes.Div_Un);
        return Keep<nint>();
    }

    public LocalBuilder ReadPointer(KernelAddress from)
    {
        Push(from);
        Il.Emit(OpCodes.Ldind_I);
        return Keep<nint>();
    }

    /// <summary>Leaves the unsigned 32-bit number at this address on the stack, as a size.</summary>
    public void PushUnsigned(KernelAddress from)
    {
        Push(from);
        Il.Emit(OpCodes.Ldind_U4);
        Il.Emit(OpCodes.Conv_U);
    }

    public void Advance(LocalBuilder pointer, int bytes)
    {
        Push(new KernelAddress(pointer, bytes));
        Il.Emit(OpCodes.Stloc, pointer);
    }

    public void Push(LocalBuilder local) => Il.Emit(OpCodes.Ldloc, local);

    public void PushVector<T>(KernelAddress from)
    {
        Push(from);
        Il.Emit(OpCodes.Ldobj, typeof(Vector<T>));
    }

    public LocalBuilder ReadVector<T>(KernelAddress from)
    {
        PushVector<T>(from);
        return Keep<Vector<T>>();
    }

    /// <param name="pushValue">Leaves the vector on the stack.</param>
    public void WriteVector<T>(KernelAddress to, Action pushValue)
    {
        Push(to);
        pushValue();
        Il.Emit(OpCodes.Stobj, typeof(Vector<T>));
    }

    public void PushZeros<T>() => Call(typeof(Vector<T>).GetProperty(nameof(Wide.Zero))?.GetMethod);

    public LocalBuilder Zeros<T>()
    {
        PushZeros<T>();
        return Keep<Vector<T>>();
    }

    public void Call(MethodInfo? callee) => Il.Emit(OpCodes.Call, callee ?? throw new MissingMethodException());

    /// <param name="pushOperands">Leaves two sizes on the stack.</param>
    /// <param name="branch">The comparison of those under which the loop goes on.</param>
    public void While(Action pushOperands, OpCode branch, Action body)
    {
        var top = Il.DefineLabel();
        var test = Il.DefineLabel();
        Il.Emit(OpCodes.Br, test);
        Il.MarkLabel(top);
        body();
        Il.MarkLabel(test);
        pushOperands();
        Il.Emit(branch, top);
    }

    public void WhileBelow(LocalBuilder position, LocalBuilder end, Action body) =>
        While(
            () =>
            {
                Push(position);
                Push(end);
            },
            OpCodes.Blt_Un,
            body
        );

    public Kernel Finish()
    {
        Il.Emit(OpCodes.Ret);
        return method.CreateDelegate<Kernel>();
    }

    private void Push(KernelAddress address)
    {
        Push(address.Pointer);
        PushSize(address.Bytes);
        Il.Emit(OpCodes.Add);
    }

    private void PushSize(int value)
    {
        Il.Emit(OpCodes.Ldc_I4, value);
        Il.Emit(OpCodes.Conv_I);
    }
}
