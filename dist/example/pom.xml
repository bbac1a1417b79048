<?xml version="1.0" encoding="UTF-8"?>
<!-- A project that uses the library. Add src/main/java/Example.java and run: mvn compile exec:exec -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>example</artifactId>
  <version>1</version>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <maven.compiler.release>25</maven.compiler.release>
    <sparsolve.version>0.2.0</sparsolve.version>
    <main.class>Example</main.class>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.sparsolve</groupId>
      <artifactId>sparsolve-solvers</artifactId>
      <version>${sparsolve.version}</version>
    </dependency>
    <dependency>
      <groupId>io.sparsolve</groupId>
      <artifactId>sparsolve-cpu</artifactId>
      <version>${sparsolve.version}</version>
    </dependency>
    <!-- Only for a GPU. -->
    <dependency>
      <groupId>io.sparsolve</groupId>
      <artifactId>sparsolve-cuda</artifactId>
      <version>${sparsolve.version}</version>
    </dependency>
    <!-- Only for reading and writing files. -->
    <dependency>
      <groupId>io.sparsolve</groupId>
      <artifactId>sparsolve-io</artifactId>
      <version>${sparsolve.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-toolchains-plugin</artifactId>
        <version>3.2.0</version>
        <executions>
          <execution>
            <goals>
              <goal>select-jdk-toolchain</goal>
            </goals>
            <configuration>
              <version>[25,)</version>
              <useJdk>Never</useJdk>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.3.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.5.1</version>
        <configuration>
          <executable>java</executable>
          <arguments>
            <argument>--add-modules=jdk.incubator.vector</argument>
            <argument>--enable-native-access=ALL-UNNAMED</argument>
            <argument>-cp</argument>
            <classpath/>
            <argument>${main.class}</argument>
          </arguments>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
