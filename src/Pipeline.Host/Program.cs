using Tailspan.Host.Commands;
using Tailspan.Host.Display;

return await CommandLine.RunAsync(args, new Application(Terminal.OfProcess(), TimeProvider.System));
