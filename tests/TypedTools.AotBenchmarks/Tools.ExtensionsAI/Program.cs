using TypedTools.Benchmarks;

Readiness.Report(() => PeerTools.Methods.Select(PeerTools.ToFunction).Select(tool => (tool.Name, tool.JsonSchema)).ToArray(), schema => schema);
