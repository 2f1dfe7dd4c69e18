using ElaaLab.Cli;

return await CommandLine.RunAsync(args);
