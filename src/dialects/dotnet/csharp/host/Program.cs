// The host is written in C# 5, the latest version that the compiler shipped with Windows accepts.
using System;
using System.IO;
using System.Linq;
using System.Reflection;

namespace XsltDap
{
    /// <summary>Arguments: "describe" or "serve", the script assembly, then the assemblies that it refers to.</summary>
    static class Program
    {
        static void Main(string[] args)
        {
            AppDomain.CurrentDomain.AssemblyResolve += (sender, wanted) => Find(wanted.Name, args.Skip(2).ToArray());
            var wire = new Wire(Console.OpenStandardInput(), Console.OpenStandardOutput());
            var scripts = Assembly.LoadFrom(args[1]);
            if (args[0] == "describe")
            {
                foreach (var method in Methods.Of(scripts)) wire.Send(Methods.Describe(method));
                return;
            }
            Console.SetIn(TextReader.Null);
            var console = new ConsoleWriter(wire);
            Console.SetOut(console);
            Console.SetError(Console.Out);
            var journal = new Journal(scripts, console);
            for (string[] request; (request = wire.Receive()) != null;)
            {
                console.Begin(request[0]);
                wire.Send(new[] { request[0] }.Concat(journal.Answer(request)));
            }
            // A script may have left threads running.
            Environment.Exit(0);
        }

        static Assembly Find(string fullName, string[] references)
        {
            var name = new AssemblyName(fullName).Name;
            var file = references.FirstOrDefault(each => AssemblyName.GetAssemblyName(each).Name == name)
                ?? references.Select(each => Path.Combine(Path.GetDirectoryName(each), name + ".dll")).FirstOrDefault(File.Exists);
            return file == null ? null : Assembly.LoadFrom(file);
        }
    }
}
