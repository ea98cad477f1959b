@echo off
rem Puts the bundle in this user's Start menu, and lets it open .workbench files.
set "PROGRAM=%~dp0Alignment Workbench.exe"
set "CLASSES=HKCU\Software\Classes"
reg add "%CLASSES%\.workbench" /ve /d AlignmentWorkbench.Project /f
reg add "%CLASSES%\AlignmentWorkbench.Project" /ve /d "Alignment Workbench project" /f
reg add "%CLASSES%\AlignmentWorkbench.Project\DefaultIcon" /ve /d "%PROGRAM%,0" /f
reg add "%CLASSES%\AlignmentWorkbench.Project\shell\open\command" /ve /d "\"%PROGRAM%\" \"%%1\"" /f
powershell -NoProfile -Command "$link = (New-Object -ComObject WScript.Shell).CreateShortcut([Environment]::GetFolderPath('Programs') + '\Alignment Workbench.lnk'); $link.TargetPath = $env:PROGRAM; $link.Save()"
pause
