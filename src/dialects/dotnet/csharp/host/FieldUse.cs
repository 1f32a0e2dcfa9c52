using System;
using System.Collections.Generic;
using System.Linq;
using System.Reflection;
using System.Reflection.Emit;

namespace XsltDap
{
    /// <summary>Tells from a method's IL (ECMA-335, III) whether its answer can depend on earlier calls.</summary>
    sealed class FieldUse
    {
        static readonly Dictionary<short, OpCode> Codes = typeof(OpCodes).GetFields()
            .Select(field => (OpCode)field.GetValue(null)).ToDictionary(code => code.Value);

        /// <summary>The fields of its own assembly that the method, or one that it calls, names.</summary>
        public readonly HashSet<FieldInfo> Fields = new HashSet<FieldInfo>();
        readonly HashSet<MethodBase> seen = new HashSet<MethodBase>();
        bool isInDoubt;

        public FieldUse(MethodBase method)
        {
            // Code can name members of an assembly that this machine lacks.
            try { Search(method); }
            catch (Exception) { isInDoubt = true; }
        }

        public bool IsPossible { get { return isInDoubt || Fields.Count > 0; } }

        void Search(MethodBase method)
        {
            if (!seen.Add(method)) return;
            var body = method.GetMethodBody();
            if (body == null || method.IsGenericMethod || method.DeclaringType.IsGenericType)
            {
                isInDoubt = true;
                return;
            }
            var il = body.GetILAsByteArray();
            for (int at = 0; at < il.Length;)
            {
                var code = Codes[il[at] == 0xFE ? unchecked((short)(0xFE00 | il[at + 1])) : il[at]];
                at += code.Size;
                if (code.OperandType == OperandType.InlineField || code.OperandType == OperandType.InlineMethod)
                {
                    var member = method.Module.ResolveMember(BitConverter.ToInt32(il, at));
                    bool isOurs = member.Module == method.Module;
                    if (isOurs && member is MethodBase) Search((MethodBase)member);
                    else if (isOurs && !IsCompilerCache(member)) Fields.Add((FieldInfo)member);
                }
                at += OperandSize(code.OperandType, il, at);
            }
        }

        static bool IsCompilerCache(MemberInfo field)
        {
            return field.Name.StartsWith("<>", StringComparison.Ordinal);
        }

        static int OperandSize(OperandType type, byte[] il, int at)
        {
            switch (type)
            {
                case OperandType.InlineNone: return 0;
                case OperandType.ShortInlineBrTarget:
                case OperandType.ShortInlineI:
                case OperandType.ShortInlineVar: return 1;
                case OperandType.InlineVar: return 2;
                case OperandType.InlineI8:
                case OperandType.InlineR: return 8;
                case OperandType.InlineSwitch: return 4 + 4 * BitConverter.ToInt32(il, at);
                default: return 4;
            }
        }
    }
}
