using System.ComponentModel;

namespace TypedTools.CompilerServices;

/// <summary>
/// For generated code: one <c>[Tool]</c> method. Its one instance is shared by every tool made from it.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract partial class ToolMethod
{
    private readonly ToolDefinition _definition;
    private readonly byte[] _outputSchema;
    private readonly ToolBinding _binding;
    private Tool? _staticTool;

    /// <summary>Takes what the model is told.</summary>
    protected ToolMethod(
        string name,
        string description,
        ReadOnlySpan<byte> schema,
        ReadOnlySpan<byte> outputSchema,
        bool strict)
    {
        _definition = new ToolDefinition(name, description, schema.ToArray(), strict);
        _outputSchema = outputSchema.ToArray();
        _binding = new MethodBinding(this);
    }

    /// <summary>The tool of a static method.</summary>
    public Tool Tool => _staticTool ?? CreateStaticTool();

    /// <summary>See <see cref="Tool.MaxCalls"/>.</summary>
    protected int? MaxCalls { get; init; }

    /// <summary>See <see cref="Tool.RequiresApproval"/>.</summary>
    protected bool RequiresApproval { get; init; }

    /// <summary>See <see cref="Tool.Timeout"/>.</summary>
    protected double? TimeoutSeconds { get; init; }

    /// <summary>See <see cref="Tool.IsLazy"/>.</summary>
    protected bool Lazy { get; init; }

    /// <summary>See <see cref="ToolHints.ReadOnly"/>.</summary>
    protected bool? ReadOnly { get; init; }

    /// <summary>See <see cref="ToolHints.Destructive"/>.</summary>
    protected bool? Destructive { get; init; }

    /// <summary>See <see cref="ToolHints.Idempotent"/>.</summary>
    protected bool? Idempotent { get; init; }

    /// <summary>Joins a type's tools to those of its base, which they replace by name.</summary>
    public static ToolSet Inherit<TBase>(object? target, ToolSet own)
        where TBase : IToolClass
    {
        ToolSet inherited = TBase.CreateTools(target);
        IEnumerable<Tool> kept = inherited.Where(candidate => !own.Any(tool => tool.Name == candidate.Name));
        return new ToolSet(kept.Concat(own));
    }

    /// <summary>The tools of a type, to run on a target.</summary>
    public static ToolSet ToolsOf<T>(object? target)
        where T : IToolClass => T.CreateTools(target);

    /// <summary>Makes the tool of an instance method.</summary>
    public Tool For(object? target) => new(_definition, _binding, target)
    {
        OutputSchema = _outputSchema,
        MaxCalls = MaxCalls,
        Timeout = TimeoutSeconds is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
        IsLazy = Lazy,
        Hints = new ToolHints { ReadOnly = ReadOnly, Destructive = Destructive, Idempotent = Idempotent },
        ApprovalRule = RequiresApproval ? static _ => true : null,
    };

    // Were the abstract members protected internal, generated overrides would not compile in a friend assembly.
    internal void CallCheck(ref JsonInput input) => Check(ref input);

    internal void CallRewrite(ref JsonInput input, ref JsonOutput output) => Rewrite(ref input, ref output);

    internal ValueTask<ToolResult> CallAsync(
        ref JsonInput input,
        object? target,
        ToolContext context,
        CancellationToken cancellationToken) => InvokeAsync(ref input, target, context, cancellationToken);

    /// <summary>Reads the arguments and drops them.</summary>
    protected abstract void Check(ref JsonInput input);

    /// <summary>Reads arguments that are known to be valid, and writes them back.</summary>
    protected abstract void Rewrite(ref JsonInput input, ref JsonOutput output);

    /// <summary>Reads the arguments and, if <see cref="JsonInput.End"/> accepts them, runs the method.</summary>
    protected abstract ValueTask<ToolResult> InvokeAsync(
        ref JsonInput input,
        object? target,
        ToolContext context,
        CancellationToken cancellationToken);

    /// <summary>The object that an instance method runs on.</summary>
    protected T GetInstance<T>(object? target, ToolContext context)
    {
        if (target is not ServiceTarget service)
        {
            return (T)target!;
        }

        object instance = context.Services?.GetService(service.Type) ?? throw Missing(service.Type, key: null, context);
        return (T)instance;
    }

    /// <summary>Insists on a service that was looked up.</summary>
    protected T RequireService<T>(object? service, object? key, ToolContext context)
    {
        if (service is not T found)
        {
            throw Missing(typeof(T), key, context);
        }

        return found;
    }

    // Of two threads that race, both get the first one's tool.
    private Tool CreateStaticTool()
    {
        Interlocked.CompareExchange(ref _staticTool, For(target: null), null);
        return _staticTool;
    }

    private InvalidOperationException Missing(Type type, object? key, ToolContext context)
    {
        string service = key is null ? $"'{type}'" : $"'{type}' with the key '{key}'";
        string cause = context.Services is null
            ? "the call has no services. Set RunOptions.Services, or ToolContext.Services for a direct call."
            : "it is not registered.";
        return new InvalidOperationException($"The tool '{_definition.Name}' needs the service {service}, but {cause}");
    }
}
