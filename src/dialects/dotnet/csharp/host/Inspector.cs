using System;
using System.Linq;
using System.Reflection;
using System.Threading;

namespace XsltDap
{
    /// <summary>Takes each call, and undoes what those of an inspection change in the scripts' state.</summary>
    sealed class Inspector
    {
        /// <summary>How long an inspection's call may take: less than the debugger gives a whole evaluation.</summary>
        static readonly TimeSpan InspectionLimit = TimeSpan.FromSeconds(5);

        readonly Assembly scripts;
        readonly Trees trees = new Trees();
        readonly Caller caller;
        string inspection = "";
        Snapshot beforeInspection;

        public Inspector(Classes classes)
        {
            scripts = classes.Scripts;
            caller = new Caller(classes, trees);
        }

        /// <summary>../../process/wire.ts says what a request holds.</summary>
        public string[] Answer(string[] request)
        {
            var call = request.Skip(2).ToArray();
            if (request[0] != inspection) ChangeInspection(request[0]);
            if (inspection == "") return caller.Call(call);
            var use = new FieldUse(caller.Find(call));
            if (request[1] == "ahead" && use.IsPossible) return new[] { "ahead" };
            beforeInspection.Add(use.Fields);
            return Inspect(call);
        }

        string[] Inspect(string[] call)
        {
            string[] reply = null;
            var thread = new Thread(() => reply = caller.Call(call)) { IsBackground = true };
            thread.Start();
            bool hasEnded = thread.Join(InspectionLimit);
            if (!hasEnded) Abort(thread);
            return hasEnded ? reply : new[] { "slow" };
        }

        static void Abort(Thread thread)
        {
            // .NET 5 and later cannot abort a thread. Exiting is better than going on with fields that still change.
            try { thread.Abort(); }
            catch (PlatformNotSupportedException) { Environment.Exit(1); }
            if (!thread.Join(TimeSpan.FromSeconds(2))) Environment.Exit(1);
        }

        void ChangeInspection(string next)
        {
            if (beforeInspection != null) beforeInspection.Restore();
            inspection = next;
            trees.ChangeInspection(inspection != "");
            beforeInspection = inspection == "" ? null : new Snapshot(scripts, caller.Instances);
        }
    }
}
