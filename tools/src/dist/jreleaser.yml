# The distribution archive, which "mvn -Pdist package" makes. The JVM options are those of the
# checkout's launcher, tools/mend264, which explains them.
project:
  name: mend264
  version: 0.2.0
  description: Decodes damaged H.264 video and repairs it
  license: BSD-2-Clause
  copyright: The mend264 authors
  languages:
    java:
      groupId: io.mend264
      version: 17
assemble:
  javaArchive:
    mend264:
      active: ALWAYS
      formats: [ZIP, TGZ]
      mainJar:
        path: tools/target/mend264.jar
      java:
        mainClass: io.mend264.tools.Main
        jvmOptions:
          universal:
            - --add-exports=java.base/jdk.internal.module=ALL-UNNAMED
            - -Xlog:disable
            - -XX:+DisplayVMOutputToStderr
            - -XX:-UsePerfData
            - -XX:FreqInlineSize=100
            - -XX:Tier4InvocationThreshold=30000
            - -XX:Tier4CompileThreshold=100000
            - -XX:Tier4BackEdgeThreshold=300000
            - -XX:-UseCountedLoopSafepoints
      fileSets:
        - input: .
          includes: [README.md, LICENSE]
        - input: docs
          output: docs
        - input: experiments
          output: experiments
          includes: ['*.txt']
