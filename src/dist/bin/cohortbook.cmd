@echo off
rem Starts Cohortbook. A double-click opens it in the browser. A workbook or a folder dropped on this file is run, and the window stays open.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
set "JAR=%~dp0..\cohortbook.jar"
set "OPTIONS=-XX:+UseParallelGC -XX:MaxTenuringThreshold=0 -Xmn160m -XX:TieredStopAtLevel=1 %JAVA_OPTS%"

set "VERSION="
for /f "tokens=3" %%V in ('call "%JAVA%" -version 2^>^&1 ^| findstr /c:" version "') do set "VERSION=%%~V"
if not defined VERSION goto absent
for /f "delims=.-+_" %%M in ("%VERSION%") do if %%M LSS 17 goto old

if "%~1"=="" goto clicked
for %%C in (app start new run explain compare audit evaluate import) do if /i "%~1"=="%%C" goto command
if exist "%~1" goto dropped

:command
"%JAVA%" %OPTIONS% -jar "%JAR%" %*
exit /b %ERRORLEVEL%

:clicked
"%JAVA%" %OPTIONS% -jar "%JAR%" app
if errorlevel 1 pause
exit /b %ERRORLEVEL%

:dropped
rem The results go beside the input.
pushd "%~dp1"
"%JAVA%" %OPTIONS% -jar "%JAR%" run "%~nx1"
set "CODE=%ERRORLEVEL%"
popd
shift
if not "%~1"=="" goto dropped
pause
exit /b %CODE%

:absent
echo error: Cohortbook needs Java 17 or later; install it, or set JAVA_HOME 1>&2
goto refused

:old
echo error: Cohortbook needs Java 17 or later, but "%JAVA%" is Java %VERSION%; install a newer one, or set JAVA_HOME to it 1>&2

:refused
rem After a click or a drop, the window would close before the message is read.
if "%~1"=="" (pause) else if exist "%~1" pause
exit /b 2
