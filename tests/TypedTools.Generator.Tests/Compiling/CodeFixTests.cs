using Microsoft.CodeAnalysis;
using TypedTools.CodeFixes;

namespace TypedTools.Generator.Tests;

/// <summary>Each has several mistakes, so that fixing them all at once is tested too.</summary>
public class CodeFixTests
{
    [Fact]
    public Task Partial_is_added() => Verifier.FixAsync<AddPartialFix>(
        "public static class {|TT0001:Outer|} { record struct {|TT0001:Inner|} { [Tool] static void A() { } } }",
        "public static partial class Outer { partial record struct Inner { [Tool] static void A() { } } }");

    [Fact]
    public Task Async_void_becomes_a_task() => Verifier.FixAsync<ReturnTaskFix>(
        "using System.Threading.Tasks; partial class T { [Tool] async void {|TT0017:A|}() { } [Tool] async void {|TT0017:B|}() { } }",
        "using System.Threading.Tasks; partial class T { [Tool] async Task A() { } [Tool] async Task B() { } }");

    [Fact]
    public Task A_name_that_is_illegal_or_taken_is_corrected() => Verifier.FixAsync<RenameToolFix>(
        """partial class T { [Tool(Name = {|TT0008:"files.read"|})] void A() { } [Tool(Lazy = true)] void {|TT0008:Café|}() { } [Tool(Name = "c")] void B() { } [Tool] void {|TT0005:C|}() { } }""",
        """partial class T { [Tool(Name = "files_read")] void A() { } [Tool(Name = "cafe", Lazy = true)] void Café() { } [Tool(Name = "c")] void B() { } [Tool(Name = "c2")] void C() { } }""");

    [Fact]
    public Task Tool_is_added_beside_MaxCalls() => Verifier.FixAsync<AddToolAttributeFix>(
        """partial class T { [{|TT0010:MaxCalls(1)|}, System.ComponentModel.Description("a")] void A() { } [{|TT0010:TypedTools.MaxCalls(1)|}, System.ComponentModel.Description("b")] void B() { } }""",
        """partial class T { [Tool, MaxCalls(1), System.ComponentModel.Description("a")] void A() { } [TypedTools.Tool, TypedTools.MaxCalls(1), System.ComponentModel.Description("b")] void B() { } }""",
        withDocumentationRules: true);

    [Theory]
    [InlineData(DocumentationMode.None)]
    [InlineData(DocumentationMode.Parse)]
    public Task A_summary_is_added(DocumentationMode mode) => Verifier.FixAsync<AddSummaryFix>(
        """
        partial class T
        {
            [Tool]
            void {|TT0011:FindOrderAsync|}() { }

            /// <param name="id">The id.</param>
            [Tool] void {|TT0011:Cancel|}(int id) { }

            /// <summary>
            /// </summary>
            [Tool] void {|TT0011:Empty|}() { }
        }
        """,
        """
        partial class T
        {
            /// <summary>Find order.</summary>
            [Tool]
            void FindOrderAsync() { }

            /// <summary>Cancel.</summary>
            /// <param name="id">The id.</param>
            [Tool] void Cancel(int id) { }

            /// <summary>Empty.</summary>
            [Tool] void Empty() { }
        }
        """,
        withDocumentationRules: true,
        mode);

    [Theory]
    [InlineData(DocumentationMode.None)]
    [InlineData(DocumentationMode.Parse)]
    public Task A_param_tag_is_pointed_at_its_parameter(DocumentationMode mode)
    {
        const string Source = """
            partial class T
            {
                /// <summary>Finds.</summary>
                /// <param name="FIRST">A.</param>
                /// <param name="SECOND">B.</param>
                [Tool] void Find(int limit, string query) { }
            }
            """;
        return Verifier.FixAsync<RenameParamTagFix>(
            Source.Replace("FIRST", "{|TT0012:qeury|}").Replace("SECOND", "{|TT0012:Limit|}"), Source.Replace("FIRST", "query").Replace("SECOND", "limit"), withDocumentationRules: true, mode);
    }
}
