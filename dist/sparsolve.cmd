@echo off
rem Runs Sparsolve from an unpacked archive.
rem JAVA_HOME picks the JDK, and SPARSOLVE_JAVA_OPTS adds options for it.
setlocal
set "SPARSOLVE_JDK="
if defined JAVA_HOME call :try_jdk "%JAVA_HOME%"
rem The archive's own runtime lacks modules that Spark needs.
set "SPARSOLVE_RUNTIME=%~dp0runtime"
for %%W in (%*) do if "%%~W"=="--master" set "SPARSOLVE_RUNTIME="
if defined SPARSOLVE_RUNTIME call :try_jdk "%SPARSOLVE_RUNTIME%"
for /f "delims=" %%J in ('where java.exe 2^>nul') do call :try_jdk "%%~dpJ.."
for %%V in ("Eclipse Adoptium" "Java" "Microsoft" "Amazon Corretto" "Zulu") do (
  for /d %%J in ("%ProgramFiles%\%%~V\*") do call :try_jdk "%%~J"
)
if not defined SPARSOLVE_JDK (
  echo sparsolve: JDK 25 or later is needed and none was found. Install one, such as Eclipse Temurin 25, or set JAVA_HOME to its folder. 1>&2
  exit /b 4
)

rem Benchmarks let OpenBLAS choose its own kernels.
if "%~1"=="bench" (
  set "OPENBLAS_CORETYPE="
  set "OPENBLAS_L2_SIZE="
)

rem Only a command with --master needs Spark. The loop splits --master=URL at the sign.
set "SPARSOLVE_JARS=%~dp0lib\*"
set "SPARSOLVE_SPARK="
if defined SPARK_HOME for %%W in (%*) do if "%%~W"=="--master" (
  set "SPARSOLVE_JARS=%SPARK_HOME%\jars\*;%~dp0lib\*"
  if defined HADOOP_CONF_DIR set "SPARSOLVE_JARS=%SPARK_HOME%\jars\*;%~dp0lib\*;%HADOOP_CONF_DIR%"
  set SPARSOLVE_SPARK=-XX:MaxRAMPercentage=25 "@%~dp0lib\driver.options"
)

"%SPARSOLVE_JDK%\bin\java.exe" -XX:+UseSerialGC -Xmn64m -XX:MaxRAMPercentage=85 -Xlog:disable ^
  --add-exports=java.base/jdk.internal.misc=ALL-UNNAMED ^
  --add-exports=java.base/jdk.internal.module=ALL-UNNAMED --enable-native-access=ALL-UNNAMED ^
  %SPARSOLVE_SPARK% %SPARSOLVE_JAVA_OPTS% -cp "%SPARSOLVE_JARS%" io.sparsolve.cli.internal.Main %*
exit /b %ERRORLEVEL%

rem Takes the first folder that holds Java 25 or later.
:try_jdk
if defined SPARSOLVE_JDK exit /b
if not exist "%~1\bin\java.exe" exit /b
findstr /r /c:"^JAVA_VERSION=.2[5-9]" /c:"^JAVA_VERSION=.[3-9][0-9]" "%~1\release" >nul 2>&1 && set "SPARSOLVE_JDK=%~f1"
exit /b
