using System.Text.Json;
using TypedTools.Benchmarks;

Readiness.Report(() => Shop.Tools.Select(tool => (tool.Name, tool.Schema)).ToArray(), schema => JsonElement.Parse(schema.Span));
