using Microsoft.Extensions.DependencyInjection;

namespace TypedTools.Hosting;

/// <summary>
/// Gives each execution of a tool a service scope of its own, so that parallel calls share no scoped service.
/// </summary>
internal sealed class ToolScope(RunLog log)
{
    public async ValueTask<ToolResult> InvokeAsync(ToolInvocation invocation, CancellationToken cancellationToken)
    {
        if (invocation.Context.Services?.GetService<IServiceScopeFactory>() is not { } scopes)
        {
            return await invocation.ProceedAsync(cancellationToken).ConfigureAwait(false);
        }

        AsyncServiceScope scope = scopes.CreateAsyncScope();
        try
        {
            ToolContext scoped = invocation.Context with { Services = scope.ServiceProvider };
            return await invocation.ProceedAsync(scoped, cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            try
            {
                await scope.DisposeAsync().ConfigureAwait(false);
            }
            catch (Exception failure)
            {
                // The tool has taken effect. Calling it a failure would invite a retry.
                log.DisposalFailed(failure, invocation.Call.Name, invocation.Call.Id);
            }
        }
    }
}
