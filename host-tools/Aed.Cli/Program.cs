using System.Text;
using Aed.Cli;

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
Console.OutputEncoding = utf8;

// Not Console.Out, which cannot stop flushing: see BulkOutput. The runner flushes it, where a full disk can still be reported.
var output = new StreamWriter(Console.OpenStandardOutput(), utf8, bufferSize: 1 << 16) { AutoFlush = true };
return await CommandRunner.RunAsync(args, output, Console.Error, CancellationToken.None);
