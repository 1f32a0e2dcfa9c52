using System;
using System.Collections.Generic;
using System.Linq;
using System.Reflection;
using System.Threading;

namespace XsltDap
{
    /// <summary>
    /// Keeps debugging from changing the scripts' state: a call that a replay repeats gets its recorded
    /// answer, and what an inspection changes is undone.
    /// </summary>
    sealed class Journal
    {
        sealed class Record
        {
            public int Fingerprint;
            public string[] Printed, Reply;
        }

        /// <summary>How long an inspection's call may take: less than the debugger gives a whole evaluation.</summary>
        static readonly TimeSpan InspectionLimit = TimeSpan.FromSeconds(5);

        readonly Assembly scripts;
        readonly ConsoleWriter console;
        readonly Trees trees = new Trees();
        readonly Caller caller;
        readonly List<Record> records = new List<Record>();
        string inspection = "";
        Snapshot beforeInspection;

        public Journal(Classes classes, ConsoleWriter console)
        {
            scripts = classes.Scripts;
            this.console = console;
            caller = new Caller(classes, trees);
        }

        /// <summary>A request holds: ticket, count of earlier calls, inspection, class, method, trees,
        /// arguments.</summary>
        public string[] Answer(string[] request)
        {
            int count = int.Parse(request[1]);
            var call = request.Skip(3).ToArray();
            if (request[2] != inspection) ChangeInspection(request[2]);
            if (inspection != "")
            {
                var use = new FieldUse(caller.Find(call));
                if (count < records.Count && use.IsPossible) return new[] { "ahead" };
                beforeInspection.Add(use.Fields);
                return Inspect(call);
            }

            int fingerprint = call.Aggregate(0, (hash, field) => unchecked(hash * 31 + field.GetHashCode()));
            if (count == records.Count) records.Add(new Record { Fingerprint = fingerprint, Reply = caller.Call(call), Printed = console.End() });
            else if (records[count].Fingerprint == fingerprint) Array.ForEach(records[count].Printed, console.Send);
            else return new[] { "diverged" };
            return records[count].Reply;
        }

        string[] Inspect(string[] call)
        {
            string[] reply = null;
            var thread = new Thread(() => reply = caller.Call(call)) { IsBackground = true };
            thread.Start();
            bool hasEnded = thread.Join(InspectionLimit);
            if (!hasEnded) Abort(thread);
            console.End();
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
