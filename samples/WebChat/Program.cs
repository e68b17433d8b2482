using TypedTools;
using TypedTools.AspNetCore;
using TypedTools.Hosting;
using WebChat;
using static TypedTools.Steps;

WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(new WebApplicationOptions { Args = args, ContentRootPath = AppContext.BaseDirectory });
var settings = new Settings(builder.Configuration);

builder.Services.AddTypedTools(settings.ChooseModel);
builder.Services.AddSingleton(_ => settings.OpenStore());
builder.Services.AddSingleton(new Shop(settings.Ledger, settings.Pace));
builder.Services.AddScoped<ShopTools>();

Step assistant = Scope(
    new()
    {
        Instructions = "You help the customers of an outdoor shop with their orders. Be brief, and write plain text with no Markdown.",
        Tools = [ToolSet.FromServices<ShopTools>()],
    },
    Model());

WebApplication app = builder.Build();

// A mistake in the setting should stop the start, not the first chat.
app.Services.GetRequiredService<IThreadStore>();

app.UseDefaultFiles();
app.UseStaticFiles(new StaticFileOptions
{
    OnPrepareResponse = file => file.Context.Response.Headers.ContentSecurityPolicy = "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'",
});

app.MapGet("/api/info", http =>
{
    Visitor.Welcome(http);
    IReadOnlyList<string> models = http.RequestServices.GetRequiredService<ModelCatalog>().Models;
    bool scripted = models is [DemoModel.Name];
    return http.Response.WriteAsJsonAsync(new Info(scripted, scripted ? [] : models, settings.StoreName), InfoJson.Default.Info);
});

app.MapChat("/api/chat", assistant, new() { Owner = Visitor.Of, Threads = settings.Threads });

app.Run();
