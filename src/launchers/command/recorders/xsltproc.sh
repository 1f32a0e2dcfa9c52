#!/bin/sh
# Stands first on PATH, runs the real xsltproc, and tells the debugger of it; see offer-folder.ts and xsltproc-offers.ts.
# A call that is of no interest starts no other process, as a build may make hundreds.
PATH=${PATH##*"${0%/*}:"}
folder=$XSLT_DAP_OFFERS
[ -d "$folder" ] || exec xsltproc "$@"

skip=0 stylesheet= sources=0 reads_input=
for word; do
  if [ $skip -gt 0 ]; then skip=$((skip - 1)); continue; fi
  case ${word#-} in
    param | -param | stringparam | -stringparam) case $word in -*) skip=2; continue ;; esac ;;
    o | output | -output | path | -path | encoding | -encoding | maxdepth | -maxdepth | maxvars | -maxvars | \
      maxparserdepth | -maxparserdepth | writesubtree | -writesubtree | seed-rand | -seed-rand)
      case $word in -*) skip=1; continue ;; esac ;;
  esac
  case $word in -) reads_input=1 ;; -*) continue ;; esac
  if [ -z "$stylesheet" ]; then stylesheet=$word; else sources=$((sources + 1)); fi
done
[ -n "$stylesheet" ] || exec xsltproc "$@"
case $stylesheet in /* | *://*) key=$stylesheet ;; *) key=$PWD/$stylesheet ;; esac

ignored=
if [ "$stylesheet" != - ] && ! [ "$stylesheet" -nt "$folder/ignored" ]; then
  while IFS= read -r line; do [ "$line" = "$key" ] && ignored=1 && break; done <"$folder/ignored"
fi

own=$folder/$$
if [ -n "$reads_input" ]; then cat >"$own.in" && exec <"$own.in"; fi
if [ -z "$ignored" ]; then
  xsltproc "$@" >"$own.out" 2>"$own.err"
  status=$?
  # xsltproc prints its messages as it goes, and its result at the end.
  cat "$own.err" >&2
  cat "$own.out"
elif [ /dev/stdout -ef /dev/stderr ]; then
  : >"$own.err"
  xsltproc "$@"
  status=$?
else
  xsltproc "$@" 2>"$own.err"
  status=$?
  [ -s "$own.err" ] && cat "$own.err" >&2
fi

while printf '\t%s\n' "$key" && [ $((sources -= 1)) -gt 0 ]; do :; done >>"$folder/ran"
[ -n "$ignored" ] && [ $status -eq 0 ] && exit 0
printf '%s\0' key "$key" cwd "$PWD" status $status streams "$own" catalogs "$XML_CATALOG_FILES" -- "$@" >"$own.offer"
mv "$own.offer" "$folder/waiting/$$"
while [ -e "$folder/waiting/$$" ]; do sleep 0.01; done
rm -f "$own.in" "$own.out" "$own.err"
exit $status
