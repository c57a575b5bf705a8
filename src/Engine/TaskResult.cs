using System.Text;
using System.Text.Json.Nodes;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Models;
using Sampling.Engine.Core.Outputs;

namespace Sampling.Engine;

/// <summary>What one task of a study found.</summary>
public sealed class TaskResult
{
    private readonly Dictionary<string, OutputTable> _tables = [];

    internal TaskResult(string task) => Task = task;

    /// <summary>The task's name, such as <c>draw</c>.</summary>
    public string Task { get; }

    /// <summary>The answer in a sentence or two.</summary>
    public string Answer { get; internal set; } = "";

    /// <summary>The tables, by the names of their files, such as <c>sample.csv</c>.</summary>
    public IReadOnlyDictionary<string, OutputTable> Tables => _tables;

    /// <summary>What the user should know.</summary>
    public IReadOnlyList<string> Warnings { get; internal set; } = [];

    /// <summary>The title of the task's part of the report.</summary>
    internal string Heading { get; set; } = "";

    /// <summary>The model that later tasks are to use, if the task fitted one.</summary>
    internal AssumedModel? Model { get; set; }

    /// <summary>The frame that the sample is of, if the task drew one.</summary>
    internal StudyFrame? Source { get; set; }

    /// <summary>The sample that later tasks are to use, if the task drew one.</summary>
    internal DrawnSample? Drawn { get; set; }

    /// <summary>The details that follow the answer.</summary>
    internal List<Block> Blocks { get; } = [];

    /// <summary>
    /// Sentences for the report's methods paragraph, in the past tense. <see cref="Core.Results.Methods"/> names
    /// components with their citations.
    /// </summary>
    internal List<string> MethodSentences { get; } = [];

    internal List<OutputFile> Files { get; } = [];

    /// <summary>Kept in the manifest as <see cref="TaskRecord.State"/>.</summary>
    internal JsonObject State { get; } = [];

    /// <summary>Called once the files are in place, to remove what the task kept in case they never were.</summary>
    internal Action? Committed { get; set; }

    internal void AddTable(string file, OutputTable table, bool precious = false)
    {
        _tables.Add(file, table);
        Files.Add(new(file, stream => CsvWriter.Write(stream, table)) { IsPrecious = precious });
    }

    internal void AddJson(string file, JsonNode json) =>
        Files.Add(new(file, stream => Manifest.WriteJson(stream, json)));

    internal void AddText(string file, string text) =>
        Files.Add(new(file, stream => stream.Write(Encoding.UTF8.GetBytes(text))));
}
