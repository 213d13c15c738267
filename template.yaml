AWSTemplateFormatVersion: "2010-09-09"
Transform: AWS::Serverless-2016-10-31
Description: presend checks a chat message before it is sent.

Parameters:
  ThrottleRate:
    Type: Number
    Default: 100
    MinValue: 1
    Description: Steady requests a second on each gateway route, over all callers.
  ThrottleBurst:
    Type: Number
    Default: 200
    MinValue: 1
    Description: Requests that each gateway route accepts in a burst.
  CorsOrigins:
    Type: String
    Default: ""
    AllowedPattern: '^$|^\*$|^https?://[^\s,/]+(,https?://[^\s,/]+)*$'
    ConstraintDescription: must be origins such as https://chat.example.com, separated by commas, with no spaces or paths
    Description: Web origins that may call the API, separated by commas. Empty turns CORS off.
  JwtIssuer:
    Type: String
    Default: ""
    AllowedPattern: '^$|^https://\S+$'
    ConstraintDescription: must be an https:// URL
    Description: Issuer of your members' JWTs. Empty leaves the /app routes closed.
  JwtAudience:
    Type: String
    Default: ""
    AllowedPattern: '^$|^[^\s,]+(,[^\s,]+)*$'
    ConstraintDescription: must be audiences separated by commas, with no spaces
    Description: Accepted audiences of those JWTs, separated by commas.
  ReloadSeconds:
    Type: Number
    Default: 60
    MinValue: 1
    Description: How often a warm function looks for a new bundle and for changed keys.
  MemorySize:
    Type: Number
    Default: 1769
    MinValue: 1024
    MaxValue: 10240
    Description: The function's memory in MB. 1769 buys one whole vCPU.
  LogLevel:
    Type: String
    Default: INFO
    AllowedValues: [DEBUG, INFO, WARNING, ERROR]
    Description: Level of the function's logs. No level logs message text.
  LogRetentionDays:
    Type: Number
    Default: 30
    AllowedValues: [1, 3, 5, 7, 14, 30, 60, 90, 120, 150, 180, 365, 400, 545, 731]
    Description: Days to keep the function's logs and the access logs.

Rules:
  IssuerNeedsAudience:
    RuleCondition: !Not [!Equals [!Ref JwtIssuer, ""]]
    Assertions:
      - Assert: !Not [!Equals [!Ref JwtAudience, ""]]
        AssertDescription: JwtIssuer needs JwtAudience.
  AudienceNeedsIssuer:
    RuleCondition: !Not [!Equals [!Ref JwtAudience, ""]]
    Assertions:
      - Assert: !Not [!Equals [!Ref JwtIssuer, ""]]
        AssertDescription: JwtAudience needs JwtIssuer.

Conditions:
  HasCors: !Not [!Equals [!Ref CorsOrigins, ""]]
  HasJwt: !Not [!Equals [!Ref JwtIssuer, ""]]

Resources:
  # Storage

  Bucket:
    Type: AWS::S3::Bucket
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      BucketEncryption:
        ServerSideEncryptionConfiguration:
          - ServerSideEncryptionByDefault:
              SSEAlgorithm: AES256
      OwnershipControls:
        Rules:
          - ObjectOwnership: BucketOwnerEnforced
      PublicAccessBlockConfiguration:
        BlockPublicAcls: true
        BlockPublicPolicy: true
        IgnorePublicAcls: true
        RestrictPublicBuckets: true
      VersioningConfiguration:
        Status: Enabled

  BucketPolicy:
    Type: AWS::S3::BucketPolicy
    # The bucket outlives the stack, and must stay TLS-only when it does.
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      Bucket: !Ref Bucket
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Sid: TlsOnly
            Effect: Deny
            Principal: "*"
            Action: s3:*
            Resource:
              - !GetAtt Bucket.Arn
              - !Sub ${Bucket.Arn}/*
            Condition:
              Bool:
                aws:SecureTransport: "false"

  # The function

  HttpFunction:
    Type: AWS::Serverless::Function
    Metadata:
      BuildMethod: makefile
    Properties:
      Description: Checks chat messages.
      CodeUri: .
      Handler: presend.lambdas.http.handler
      Runtime: python3.13
      Architectures: [x86_64]
      MemorySize: !Ref MemorySize
      Timeout: 20
      Role: !GetAtt HttpRole.Arn
      LoggingConfig:
        LogGroup: !Ref HttpLogs
      Environment:
        Variables:
          PRESEND_BUNDLE: !Sub s3://${Bucket}
          PRESEND_KEYS: !Sub s3://${Bucket}/keys.json
          PRESEND_RELOAD_SECONDS: !Ref ReloadSeconds
          POWERTOOLS_LOG_LEVEL: !Ref LogLevel
          # Lambda has no /dev/shm, which joblib would probe and warn about at each cold start.
          JOBLIB_MULTIPROCESSING: "0"

  HttpLogs:
    Type: AWS::Logs::LogGroup
    Properties:
      RetentionInDays: !Ref LogRetentionDays

  HttpRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Principal:
              Service: lambda.amazonaws.com
            Action: sts:AssumeRole
      Policies:
        - PolicyName: ReadBundleWriteLogs
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - Effect: Allow
                Action: s3:GetObject
                Resource:
                  - !Sub ${Bucket.Arn}/live.json
                  - !Sub ${Bucket.Arn}/versions/*
                  - !Sub ${Bucket.Arn}/files/*
                  - !Sub ${Bucket.Arn}/keys.json
              # Without it S3 answers 403 for a missing object, and "nothing published yet"
              # can't be told from a fault.
              - Effect: Allow
                Action: s3:ListBucket
                Resource: !GetAtt Bucket.Arn
              - Effect: Allow
                Action: [logs:CreateLogStream, logs:PutLogEvents]
                Resource: !GetAtt HttpLogs.Arn

  # The gateway
  #
  # These are plain ApiGatewayV2 resources throughout. AWS::Serverless::HttpApi can't make an
  # authorizer conditional, and its OpenAPI import deletes routes declared beside it on update.

  Api:
    Type: AWS::ApiGatewayV2::Api
    Properties:
      Name: !Ref AWS::StackName
      ProtocolType: HTTP
      CorsConfiguration: !If
        - HasCors
        - AllowOrigins: !Split [",", !Ref CorsOrigins]
          AllowMethods: [GET, POST, DELETE]
          AllowHeaders: [authorization, content-type, x-api-key]
          MaxAge: 3600
        - !Ref AWS::NoValue

  Stage:
    Type: AWS::ApiGatewayV2::Stage
    Properties:
      ApiId: !Ref Api
      StageName: $default
      AutoDeploy: true
      DefaultRouteSettings:
        ThrottlingRateLimit: !Ref ThrottleRate
        ThrottlingBurstLimit: !Ref ThrottleBurst
      AccessLogSettings:
        DestinationArn: !GetAtt AccessLogs.Arn
        # No query string, header or body: they can hold keys and message text.
        Format: >-
          {"requestId": "$context.requestId", "time": "$context.requestTime",
          "method": "$context.httpMethod", "path": "$context.path", "status": "$context.status",
          "latencyMs": "$context.responseLatency", "error": "$context.error.responseType",
          "authorizerError": "$context.authorizer.error"}

  AccessLogs:
    Type: AWS::Logs::LogGroup
    Properties:
      RetentionInDays: !Ref LogRetentionDays

  HttpIntegration:
    Type: AWS::ApiGatewayV2::Integration
    Properties:
      ApiId: !Ref Api
      IntegrationType: AWS_PROXY
      IntegrationUri: !Sub arn:${AWS::Partition}:apigateway:${AWS::Region}:lambda:path/2015-03-31/functions/${HttpFunction.Arn}/invocations
      PayloadFormatVersion: "2.0"

  HttpPermission:
    Type: AWS::Lambda::Permission
    Properties:
      Action: lambda:InvokeFunction
      FunctionName: !Ref HttpFunction
      Principal: apigateway.amazonaws.com
      SourceArn: !Sub arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${Api}/*

  # The function routes these itself and checks API keys. There is one route to a method because
  # ANY would also take CORS preflights away from the gateway.

  GetRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: GET /{proxy+}
      Target: !Sub integrations/${HttpIntegration}

  PostRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /{proxy+}
      Target: !Sub integrations/${HttpIntegration}

  DeleteRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties:
      ApiId: !Ref Api
      RouteKey: DELETE /{proxy+}
      Target: !Sub integrations/${HttpIntegration}

  # Without an issuer, /app requests take PostRoute, carry no claims, and are refused.

  JwtAuthorizer:
    Type: AWS::ApiGatewayV2::Authorizer
    Condition: HasJwt
    Properties:
      ApiId: !Ref Api
      Name: members
      AuthorizerType: JWT
      IdentitySource: [$request.header.Authorization]
      JwtConfiguration:
        Issuer: !Ref JwtIssuer
        Audience: !Split [",", !Ref JwtAudience]

  AppClassifyRoute:
    Type: AWS::ApiGatewayV2::Route
    Condition: HasJwt
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /app/classify
      AuthorizationType: JWT
      AuthorizerId: !Ref JwtAuthorizer
      Target: !Sub integrations/${HttpIntegration}

  AppCheckRoute:
    Type: AWS::ApiGatewayV2::Route
    Condition: HasJwt
    Properties:
      ApiId: !Ref Api
      RouteKey: POST /app/v1/check
      AuthorizationType: JWT
      AuthorizerId: !Ref JwtAuthorizer
      Target: !Sub integrations/${HttpIntegration}

Outputs:
  ApiUrl:
    Description: Base URL of the API.
    Value: !GetAtt Api.ApiEndpoint
  BucketUri:
    Description: What to give presend publish, rollback, versions and keys.
    Value: !Sub s3://${Bucket}
  FunctionName:
    Description: The function behind the API.
    Value: !Ref HttpFunction
  FunctionLogGroup:
    Description: The function's logs.
    Value: !Ref HttpLogs
  AccessLogGroup:
    Description: The gateway's access logs.
    Value: !Ref AccessLogs
