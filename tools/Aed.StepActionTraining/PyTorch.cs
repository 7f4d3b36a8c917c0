using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Aed.Carried.Lin;
using Aed.Common;

namespace Aed.StepActionTraining;

/// <summary>Runs train.py, with the interpreter that the PYTHON variable names, or else python3.</summary>
internal static class PyTorch
{
    /// <returns>The weights file's text, and the library's own scores for each probe.</returns>
    public static (string WeightsJson, float[][] Scores) Train(int seed, List<Example> examples, List<Example> probes)
    {
        string python = Environment.GetEnvironmentVariable("PYTHON") ?? "python3";
        var start = new ProcessStartInfo(python, [Path.Combine(AppContext.BaseDirectory, "train.py")])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        var job = new
        {
            seed,
            windows = examples.Select(Inputs),
            labels = examples.Select(example => (int)example.Action),
            probes = probes.Select(Inputs),
        };
        try
        {
            using Process process = Process.Start(start)!;
            JsonSerializer.Serialize(process.StandardInput.BaseStream, job);
            process.StandardInput.Close();
            JsonNode result = JsonNode.Parse(process.StandardOutput.ReadToEnd())!;
            return (result["weights"]!.ToJsonString(), result["scores"].Deserialize<float[][]>()!);
        }
        catch (Exception failure) when (failure is Win32Exception or IOException or JsonException)
        {
            throw new UserException(
                $"Training with '{python}' failed. Install PyTorch (Debian: python3-torch), or set PYTHON to one that has it.",
                failure);
        }
    }

    private static float[] Inputs(Example example)
    {
        float[] inputs = new float[StepActionModel.WindowSteps];
        StepActionModel.Centre(example.PressuresPa, inputs);
        return inputs;
    }
}
