using System.Text;
using Released.V1;

namespace TypedTools.Generator.Tests;

public class ReleasedGuardTests
{
    [Theory]
    [InlineData("""{"target":"Production"}""")]
    [InlineData("""{"target":"staging"}""")]
    public void A_sub_agent_whose_input_the_first_generator_compiled_cannot_normalize_and_so_asks(string json)
    {
        byte[] arguments = Encoding.UTF8.GetBytes(json);
        Tool deploy = Steps.Model().AsTool<Deployment>("deploy", "Deploys.")
            .WithApproval(sent => sent.GetProperty("target").GetString() is "production");

        Assert.True(deploy.NeedsApproval(arguments));
        Assert.Equal(arguments, deploy.NormalizeArguments(arguments).ToArray());
    }
}
