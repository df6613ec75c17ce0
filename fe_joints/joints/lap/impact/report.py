from fe_joints.joints.lap.failure.report import FailureReport as ImpactReport
