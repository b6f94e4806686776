# Starts the JVM for ./saga and for a release's bin/saga, which both source this file.

# Under an ASCII locale, such as LANG=C, Java can neither open nor print other names.
case $(locale charmap 2>&1) in
  *ANSI* | *ASCII* | *"Cannot set"* | *"not found"*) export LC_ALL=C.UTF-8 ;;
esac

# Whether the argument is a file of at most 1 MB.
is_small_file() {
  [ -f "$1" ] && [ -r "$1" ] && [ "$(wc -c <"$1")" -le 1048576 ]
}

# Whether the command only reads small files, and so is over before the JIT's work could pay off.
is_short() {
  case ${1:-} in inspect | predict) shift ;; *) return 1 ;; esac
  short=false
  for argument; do
    case $argument in
      -) return 1 ;;
      *.safetensors) ;;
      *) if is_small_file "$argument"; then short=true; elif [ -e "$argument" ]; then return 1; fi ;;
    esac
  done
  $short
}

# Usage: start_saga JVM_OPTIONS_FILE CLASS_PATH ARCHIVE_FOLDER ARGUMENT...
# Lists of options are split into words on purpose.
start_saga() {
  options=$1 classpath=$2 archives=$3
  shift 3
  java=$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java") ||
    { echo "saga: Java was not found. Install a JDK 17 or later, or set JAVA_HOME." >&2; exit 1; }

  own="${JAVA_OPTS:-}${JAVA_TOOL_OPTIONS:-}${JDK_JAVA_OPTIONS:-}${_JAVA_OPTIONS:-}"
  extra=
  # Two garbage collectors would stop the JVM, so Saga's gives way to the user's.
  case $own in
    *+UseG1GC* | *+UseParallelGC* | *+UseZGC* | *+UseShenandoahGC* | *+UseEpsilonGC*) extra=-XX:-UseSerialGC ;;
  esac

  if is_short "$@"; then
    # The JIT waits for hotter code. The JDK's own archive of classes holds only for the usual alignment.
    # A second thread would only warm up the same code.
    extra="$extra -XX:ObjectAlignmentInBytes=8 -XX:ActiveProcessorCount=1
      -XX:Tier3InvocationThreshold=2000 -XX:Tier3MinInvocationThreshold=1000 -XX:Tier3CompileThreshold=15000
      -XX:Tier4InvocationThreshold=500000 -XX:Tier4MinInvocationThreshold=60000 -XX:Tier4CompileThreshold=1500000
      -XX:Tier4BackEdgeThreshold=4000000"
    # The user's options may rule out class-data sharing in a way that stops the JVM.
    [ -n "$own" ] || start_sharing_classes "$@"
  fi
  exec "$java" "@$options" $extra ${JAVA_OPTS:-} -cp "$classpath" org.sagaimu.Saga "$@"
}

# A command's first success archives the classes that it loaded, and later runs map them. Returns if that is not possible.
start_sharing_classes() {
  # An archive holds for one Java and one set of jars.
  archive=$archives/$1-$(IFS=:; ls -lL "$java" $classpath | cksum | tr -dc 0-9).jsa
  # The JVM would print its notes on sharing among the results.
  extra="$extra -Xmn16m -Xlog:disable"
  if [ -f "$archive" ]; then
    exec "$java" "@$options" $extra "-XX:SharedArchiveFile=$archive" -cp "$classpath" org.sagaimu.Saga "$@"
  elif mkdir -p "$archives" 2>/dev/null && [ -w "$archives" ] && "$java" -Xshare:on -version >/dev/null 2>&1; then
    status=0
    "$java" "@$options" $extra "-XX:ArchiveClassesAtExit=$archive.$$" -cp "$classpath" org.sagaimu.Saga "$@" || status=$?
    if [ $status = 0 ] && [ -s "$archive.$$" ]; then mv -f "$archive.$$" "$archive"; else rm -f "$archive.$$"; fi
    exit $status
  fi
}
