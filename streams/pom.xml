<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.mend264</groupId>
    <artifactId>mend264-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <!-- The top of the library, and so the one dependency that a program needs. -->
  <artifactId>mend264</artifactId>
  <description>Reads, decodes and repairs damaged H.264 recordings and live streams</description>

  <properties>
    <mend264.module>io.mend264.streams</mend264.module>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.mend264</groupId>
      <artifactId>codec-hooks</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <profiles>
    <!-- PackagingIT: a fresh clone is installed and used by another project. -->
    <profile>
      <id>packaging-test</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-failsafe-plugin</artifactId>
            <version>3.5.4</version>
            <configuration>
              <systemPropertyVariables>
                <mend264.version>${project.version}</mend264.version>
                <mend264.maven>${maven.home}</mend264.maven>
                <mend264.repository>${settings.localRepository}</mend264.repository>
              </systemPropertyVariables>
            </configuration>
            <executions>
              <execution>
                <goals>
                  <goal>integration-test</goal>
                  <goal>verify</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <!-- A long run of InputPropertiesTest, in a small heap. -->
    <profile>
      <id>long-fuzz</id>
      <activation>
        <property>
          <name>mend264.mutants</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <configuration>
              <argLine>-Xmx512m</argLine>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
