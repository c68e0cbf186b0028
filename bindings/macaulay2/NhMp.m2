-- `make install` fills in the version, and the path of the command.
newPackage("NhMp",
    Version => "0",
    Headline => "the local structure of an ideal at a point, by the command nh-mp",
    Keywords => {"Numerical Algebraic Geometry"},
    PackageExports => {"NAGtypes"},
    Configuration => {"command" => ""},
    AuxiliaryFiles => true)

export {"dualInfo", "localStructure", "localGCorners", "localHilbertSeries", "localDimension",
    "localMultiplicity", "localStandardBasis", "localComponent",
    "isLocalMember", "isEmbeddedPoint", "Arguments", "Evidence", "TimeLimit"}

installedCommand = ""
-- An installation may have been moved.
if not fileExists installedCommand then installedCommand = currentFileDirectory | "../../bin/nh-mp"
if not fileExists installedCommand then installedCommand = "nh-mp"
configuredCommand = (options currentPackage).Configuration#"command"

load "./NhMp/fields.m2"
load "./NhMp/command.m2"
load "./NhMp/functions.m2"

beginDocumentation()
load "./NhMp/doc.m2"
load "./NhMp/tests.m2"
