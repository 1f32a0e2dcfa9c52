using System;
using System.Collections.Generic;
using System.Linq;
using System.Reflection;
using System.Reflection.Emit;

namespace XsltDap
{
    /// <summary>Tells from a method's IL (ECMA-335, III) whether its answer can depend on earlier calls.</summary>
    static class FieldUse
    {
        static readonly Dictionary<short, OpCode> Codes = typeof(OpCodes).GetFields()
            .Select(field => (OpCode)field.GetValue(null)).ToDictionary(code => code.Value);

        public static bool In(MethodBase method)
        {
            return Search(method, new HashSet<MethodBase>());
        }

        static bool Search(MethodBase method, HashSet<MethodBase> seen)
        {
            if (!seen.Add(method)) return false;
            var body = method.GetMethodBody();
            if (body == null || method.IsGenericMethod || method.DeclaringType.IsGenericType) return true;
            var il = body.GetILAsByteArray();
            for (int at = 0; at < il.Length;)
            {
                var code = Codes[il[at] == 0xFE ? unchecked((short)(0xFE00 | il[at + 1])) : il[at]];
                at += code.Size;
                if (code.OperandType == OperandType.InlineField || code.OperandType == OperandType.InlineMethod)
                {
                    var member = method.Module.ResolveMember(BitConverter.ToInt32(il, at));
                    bool isOurs = member.Module == method.Module;
                    if (isOurs && (member is MethodBase ? Search((MethodBase)member, seen) : !IsCompilerCache(member))) return true;
                }
                at += OperandSize(code.OperandType, il, at);
            }
            return false;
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
