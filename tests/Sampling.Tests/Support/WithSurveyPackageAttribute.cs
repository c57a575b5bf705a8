using System.ComponentModel;

namespace Sampling.Tests;

/// <summary>A test against R's survey package, which is skipped where that is not installed.</summary>
public sealed class WithSurveyPackageAttribute : FactAttribute
{
    public WithSurveyPackageAttribute()
    {
        try
        {
            Skip =
                Scratch.Finish(new("Rscript", ["-e", "quit(status = system.file(package = 'survey') == '')"])).ExitCode
                == 0
                    ? null
                    : "R's survey package is not installed.";
        }
        catch (Win32Exception)
        {
            Skip = "R is not installed.";
        }
    }
}
