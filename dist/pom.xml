<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.sparsolve</groupId>
    <artifactId>sparsolve-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../pom.xml</relativePath>
  </parent>

  <artifactId>sparsolve-dist</artifactId>
  <packaging>pom</packaging>
  <description>The archive of the command, for one platform</description>

  <dependencies>
    <dependency>
      <groupId>io.sparsolve</groupId>
      <artifactId>sparsolve-cli</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- A plug-in: without this jar, the command only lacks "bench". -->
    <dependency>
      <groupId>io.sparsolve</groupId>
      <artifactId>sparsolve-bench</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- Spark itself is not in the archive; the launcher takes it from SPARK_HOME. -->
    <dependency>
      <groupId>io.sparsolve</groupId>
      <artifactId>sparsolve-spark-cli</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.5.1</version>
        <executions>
          <execution>
            <id>completion</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <executable>${completion.java}</executable>
              <arguments>
                <argument>-cp</argument>
                <classpath/>
                <argument>io.sparsolve.cli.internal.Main</argument>
                <argument>completion</argument>
              </arguments>
              <outputFile>${project.build.directory}/sparsolve.bash</outputFile>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <version>3.7.1</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>single</goal>
            </goals>
            <configuration>
              <descriptors>
                <descriptor>archive.xml</descriptor>
              </descriptors>
              <finalName>sparsolve-${project.version}-${native.platform}</finalName>
              <appendAssemblyId>false</appendAssemblyId>
              <attach>false</attach>
              <tarLongFileMode>posix</tarLongFileMode>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <!-- Plain "java" means the toolchain's. Without a toolchain, Maven's own JDK is new enough. -->
  <properties>
    <completion.java>java</completion.java>
  </properties>
  <profiles>
    <profile>
      <id>own-jdk</id>
      <activation>
        <jdk>[25,)</jdk>
      </activation>
      <properties>
        <completion.java>${java.home}/bin/java</completion.java>
      </properties>
    </profile>
  </profiles>
</project>
